//! Makes random programs whose behaviour the language defines.
//!
//! Most terms are of the kind that their place expects, so that runs go deep, and a few are not, so that they
//! meet errors. No outcome depends on the order of two variables or of two goals that are woken together.

use fastrand::Rng;

use crate::program::{Body, Clause, Goal, Predicate, Program};

/// What a batch may use. Each of these changes what the compiler may assume of the whole program.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    pub closures: bool,
    pub coroutines: bool,
    pub assignment: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    List,
    Any,
}

#[derive(Clone, Copy)]
struct Parameter {
    kind: Kind,
    is_output: bool,
}

const KINDS: [Kind; 3] = [Kind::Number, Kind::List, Kind::Any];
const SMALL_NUMBERS: &[&str] = &["0", "0", "1", "1", "2", "3", "4", "-1", "7"];
const ODD_NUMBERS: &[&str] = &[
    "1152921504606846975",
    "-1152921504606846976",
    "1152921504606846976",
    "9223372036854775807",
    "-9223372036854775808",
    "4294967296",
    "9007199254740993",
    "123456789012345678901234567890",
    "0.0",
    "-0.0",
    "1.0",
    "2.5",
    "-1.5",
    "1.0e308",
    "9007199254740992.0",
];
const CONSTANTS: &[&str] = &["a", "a", "b", "c", "[]", "\"s\"", "f(a)", "g(a, 1)"];
const OPERATORS: &[&str] = &["+", "+", "+", "-", "-", "*", "*", "//", "mod", "rem", "div", "/", "/\\", "\\/", "xor"];
const FUNCTIONS: &[&str] = &["-", "abs", "sign", "\\", "float", "truncate", "sqrt"];
const COMPARISONS: &[&str] = &["<", "=<", ">", ">=", "=:=", "=\\="];
const ORDERS: &[&str] = &["@<", "@=<", "@>", "@>="];
const CLASSES: &[&str] = &["digit", "space", "alpha", "csym", "upper", "punct", "graph", "ascii"];
const CLASS_EDGES: &[&str] = &["-1", "8", "31", "47", "56", "63", "89", "94", "121", "126", "231"];
const TYPE_TESTS: &[&str] =
    &["var", "nonvar", "atom", "number", "atomic", "compound", "integer", "float", "callable", "is_list", "ground"];

struct Generator<'a> {
    rng: &'a mut Rng,
    features: Features,
    signatures: Vec<Vec<Parameter>>,
    /// The predicate that is being written. It mostly calls later ones.
    current: usize,
    /// The variables of the clause so far, with what they probably hold.
    known: Vec<(String, Kind)>,
    /// Outputs of the head that no goal has mentioned yet.
    owed: Vec<(String, Kind)>,
    variables: usize,
}

pub fn program(rng: &mut Rng, features: Features) -> Program {
    let count = rng.usize(2..=5);
    let signature = |rng: &mut Rng| {
        let arity = if rng.u8(..10) == 0 { rng.usize(5..=8) } else { rng.usize(1..=4) };
        (0..arity).map(|index| Parameter { kind: KINDS[rng.usize(..3)], is_output: index > 0 && rng.bool() }).collect()
    };
    let signatures = (0..count).map(|_| signature(rng)).collect();
    let mut generator = Generator { rng, features, signatures, current: 0, known: vec![], owed: vec![], variables: 0 };
    let mut predicates: Vec<Predicate> = (0..count).map(|index| generator.predicate(index)).collect();
    let queries: Vec<Predicate> = (0..generator.rng.usize(2..=10)).map(|index| generator.query(index)).collect();
    let names = queries.iter().map(|query| query.name.clone()).collect();
    predicates.extend(queries);
    Program { predicates, queries: names }
}

fn call(index: usize, arguments: &[String]) -> String {
    if arguments.is_empty() { format!("p#_{index}") } else { format!("p#_{index}({})", arguments.join(", ")) }
}

impl Generator<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.rng.usize(..options.len())].into()
    }

    fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }

    fn introduce(&mut self, kind: Kind) -> String {
        let name = self.fresh();
        self.known.push((name.clone(), kind));
        name
    }

    fn known(&mut self, kind: Kind) -> Option<String> {
        let fitting: Vec<_> = self.known.iter().filter(|known| kind == Kind::Any || known.1 == kind).collect();
        self.rng.choice(fitting).map(|known| known.0.clone())
    }

    /// A variable that the clause already has, if it has any.
    fn variable(&mut self, kind: Kind) -> String {
        self.known(kind).or_else(|| self.known(Kind::Any)).unwrap_or_else(|| self.introduce(kind))
    }

    /// What a goal gives a value to: usually a variable that has none.
    fn output(&mut self, kind: Kind) -> String {
        if self.chance(8) {
            return self.term(kind, 1);
        }
        match self.owed.iter().position(|owed| owed.1 == kind || owed.1 == Kind::Any) {
            Some(index) if self.chance(50) => {
                let (name, _) = self.owed.remove(index);
                self.known.push((name.clone(), kind));
                name
            }
            _ => self.introduce(kind),
        }
    }

    fn number(&mut self) -> String {
        let options = if self.chance(15) { ODD_NUMBERS } else { SMALL_NUMBERS };
        self.pick(options)
    }

    /// A term of `kind` that is not a variable, with parts from `part`.
    fn shape(&mut self, kind: Kind, depth: u8, part: fn(&mut Self, Kind, u8) -> String) -> String {
        let deeper = depth.saturating_sub(1);
        match kind {
            Kind::Number => self.number(),
            Kind::List if depth == 0 || self.chance(25) => "[]".into(),
            Kind::List => format!("[{}|{}]", part(self, Kind::Number, deeper), part(self, Kind::List, deeper)),
            Kind::Any => match self.rng.u8(..if depth == 0 { 3 } else { 8 }) {
                0 if self.features.assignment => format!("m({})", self.pick(SMALL_NUMBERS)),
                0 | 1 => self.pick(CONSTANTS),
                2 => self.number(),
                3 => self.shape(Kind::List, depth, part),
                4 | 5 => format!("f({})", part(self, Kind::Any, deeper)),
                6 => format!("g({}, {})", part(self, Kind::Any, deeper), part(self, Kind::Number, deeper)),
                _ => format!("({} + {})", part(self, Kind::Number, deeper), part(self, Kind::Any, deeper)),
            },
        }
    }

    fn term(&mut self, kind: Kind, depth: u8) -> String {
        let kind = if self.chance(3) { Kind::Any } else { kind };
        if self.chance(if kind == Kind::Any { 12 } else { 3 }) {
            return self.introduce(Kind::Any);
        }
        let known = self.known(kind).filter(|_| self.chance(65));
        known.unwrap_or_else(|| self.shape(kind, depth, Self::term))
    }

    fn pattern(&mut self, kind: Kind, depth: u8) -> String {
        match self.rng.u8(..100) {
            0..5 => "_".into(),
            5..11 => self.variable(kind),
            11..25 => self.shape(kind, depth, Self::pattern),
            25..65 if depth == 2 && kind != Kind::Number => self.shape(kind, depth, Self::pattern),
            _ => self.introduce(kind),
        }
    }

    fn expression(&mut self, depth: u8) -> String {
        if depth == 0 || self.chance(30) {
            return self.term(Kind::Number, 0);
        }
        let left = self.expression(depth - 1);
        match self.rng.u8(..12) {
            0 => format!("{}({left})", self.pick(FUNCTIONS)),
            1 => format!("{}({left}, {})", self.pick(&["min", "max"]), self.expression(depth - 1)),
            2 => format!("({left} {} {})", self.pick(&["<<", ">>"]), self.pick(&["0", "1", "3", "59", "64"])),
            _ => format!("({left} {} {})", self.pick(OPERATORS), self.expression(depth - 1)),
        }
    }

    fn test(&mut self) -> String {
        let number = self.known(Kind::Number);
        match self.rng.u8(if number.is_some() { 0..12 } else { 4..12 }) {
            0..4 => format!("{} {} {}", number.unwrap_or_default(), self.pick(COMPARISONS), self.term(Kind::Number, 0)),
            4 => format!("{} {} {}", self.expression(2), self.pick(COMPARISONS), self.expression(1)),
            5..8 => format!("{}({})", self.pick(TYPE_TESTS), self.variable(Kind::Any)),
            8 => format!(
                "{} {} {}",
                self.variable(Kind::Any),
                self.pick(&["==", "\\==", "\\="]),
                self.term(Kind::Any, 1)
            ),
            9 => format!("{} {} {}", self.variable(Kind::Any), self.pick(ORDERS), self.shape(Kind::Any, 0, Self::term)),
            _ => {
                let kind = KINDS[self.rng.usize(..3)];
                format!("{} = {}", self.variable(kind), self.pattern(kind, 2))
            }
        }
    }

    fn arguments(&mut self, callee: usize, depth: u8) -> Vec<String> {
        let signature = self.signatures[callee].clone();
        let inputs: Vec<_> = signature.iter().map(|it| (!it.is_output).then(|| self.term(it.kind, depth))).collect();
        inputs.into_iter().zip(signature).map(|(input, it)| input.unwrap_or_else(|| self.output(it.kind))).collect()
    }

    /// A call that makes its first argument smaller, if the clause has something smaller.
    fn recursion(&mut self) -> Option<String> {
        let kind = self.signatures[self.current][0].kind;
        let smaller = self.known.iter().rfind(|known| known.1 == kind)?.0.clone();
        let mut arguments = self.arguments(self.current, 1);
        arguments[0] = if kind == Kind::Number { self.introduce(kind) } else { smaller.clone() };
        let counting = (kind == Kind::Number).then(|| format!("{smaller} > 0, {} is {smaller} - 1, ", arguments[0]));
        Some(counting.unwrap_or_default() + &call(self.current, &arguments))
    }

    fn callee(&mut self) -> Option<usize> {
        let first = if self.chance(4) { 0 } else { self.current + 1 };
        self.rng.choice(first..self.signatures.len())
    }

    fn closure_call(&mut self, callee: usize) -> String {
        let arguments = self.arguments(callee, 1);
        if arguments.len() >= 2 && self.chance(40) {
            let closure = call(callee, &arguments[..arguments.len() - 2]);
            return format!("maplist({closure}, {}, {})", self.term(Kind::List, 3), self.output(Kind::List));
        }
        let (own, added) = arguments.split_at(self.rng.usize(..=arguments.len()));
        let (closure, added) = (call(callee, own), added.iter().map(|it| format!(", {it}")).collect::<String>());
        if self.chance(50) {
            return format!("call({closure}{added})");
        }
        let holder = self.fresh();
        format!("hide({closure}, {holder}), call({holder}{added})")
    }

    fn built_in(&mut self) -> String {
        let subject = self.variable(Kind::Any);
        match self.rng.u8(..13) {
            0 => format!("functor({subject}, {}, {})", self.output(Kind::Any), self.output(Kind::Number)),
            1 => format!("functor({}, {}, {})", self.output(Kind::Any), self.pick(&["f", "g"]), self.rng.u8(..3)),
            2 => format!(
                "compound({subject}), arg({}, {subject}, {})",
                self.term(Kind::Number, 0),
                self.output(Kind::Any)
            ),
            3 => format!("ground({subject}), compare({}, {subject}, {})", self.fresh(), self.term(Kind::Any, 1)),
            4 => format!("ground({subject}), {subject} {} {}", self.pick(ORDERS), self.variable(Kind::Any)),
            5 | 6 => format!("between({}, 2, {})", self.rng.u8(..3), self.output(Kind::Number)),
            7 => format!("copy_term({subject}, {})", self.output(Kind::Any)),
            8 => format!("nonvar({subject}), {subject} =.. [{}|{}]", self.output(Kind::Any), self.output(Kind::Any)),
            9 => format!("{} =.. [{}|{}]", self.output(Kind::Any), self.pick(&["f", "g"]), self.term(Kind::List, 2)),
            10 | 11 => {
                let (code, offset) = (self.fresh(), self.pick(CLASS_EDGES));
                let number = self.term(Kind::Number, 0);
                format!("{code} is {number} + {offset}, code_type({code}, {})", self.pick(CLASSES))
            }
            _ => format!("throw(ball({subject}))"),
        }
    }

    fn side_effect(&mut self) -> String {
        let subject = self.variable(Kind::Any);
        match self.rng.u8(..3) {
            0 if self.features.assignment => {
                let value = self.pick(SMALL_NUMBERS);
                format!("( nonvar({subject}), functor({subject}, m, 1) -> setarg(1, {subject}, {value}) ; true )")
            }
            1 if self.features.coroutines => {
                let waiting = if self.chance(70) { self.introduce(Kind::Any) } else { subject };
                match self.rng.u8(..3) {
                    0 => format!("freeze({waiting}, {})", self.pick(&["fail", "true"])),
                    1 => format!("freeze({waiting}, {}({waiting}))", self.pick(&["atomic", "compound", "integer"])),
                    _ => format!("freeze({waiting}, {} = {})", self.variable(Kind::Any), self.pick(CONSTANTS)),
                }
            }
            _ => format!("say({subject})"),
        }
    }

    fn construct(&mut self, depth: u8) -> Goal {
        let (text, count): (String, usize) = match self.rng.u8(..22) {
            0..7 => ("( @@ -> @@ ; @@ )".into(), 3),
            7 => ("( @@ -> @@ ; @@ -> @@ ; @@ )".into(), 5),
            8 => ("( @@ -> @@ )".into(), 2),
            9 => ("( @@ *-> @@ ; @@ )".into(), 3),
            10..13 => ("( true, @@ ; @@ )".into(), 2),
            13 | 14 => ("\\+ ( @@ )".into(), 1),
            15 => (format!("{}(( @@ ))", self.pick(&["once", "ignore", "call"])), 1),
            16 => ("forall(( @@ ), ( @@ ))".into(), 2),
            17 | 18 => {
                let (ball, formal) = (self.fresh(), self.introduce(Kind::Any));
                (format!("catch(( @@ ), {ball}, ( formal({ball}, {formal}), @@ ))"), 2)
            }
            19 => (format!("catch(( @@ ), ball({}), ( @@ ))", self.pattern(Kind::Any, 1)), 2),
            _ => {
                let bodies = vec![self.body(depth, 2)];
                let text = format!("findall({}, ( @@ ), {})", self.variable(Kind::Number), self.output(Kind::List));
                return Goal { text, bodies };
            }
        };
        // Each branch may give the same outputs a value.
        let owed = self.owed.clone();
        let mut bodies = Vec::new();
        for index in 0..count {
            self.owed = owed.clone();
            let is_condition = text.contains("->") && index % 2 == 0 && index + 1 < count;
            bodies.push(if is_condition && self.chance(65) { vec![self.test().into()] } else { self.body(depth, 3) });
        }
        Goal { text, bodies }
    }

    fn goal(&mut self, depth: u8) -> Goal {
        let text = match (self.rng.u8(..100), self.callee()) {
            (0..18, _) if depth > 0 => return self.construct(depth - 1),
            (18..42, Some(callee)) => call(callee, &self.arguments(callee, 2)),
            (42..48, Some(callee)) if self.features.closures => self.closure_call(callee),
            (48..56, _) => self.test(),
            (56..62, _) => "!".into(),
            (62..68, _) => self.built_in(),
            (68..78, _) => self.side_effect(),
            (78, _) => "fail".into(),
            (choice, _) if choice % 2 == 0 => {
                let expression = self.expression(2);
                format!("{} is {expression}", self.output(Kind::Number))
            }
            _ => {
                let kind = KINDS[self.rng.usize(..3)];
                let term = self.term(kind, 2);
                format!("{} = {term}", self.output(kind))
            }
        };
        text.into()
    }

    fn body(&mut self, depth: u8, most: usize) -> Body {
        (0..self.rng.usize(1..=most)).map(|_| self.goal(depth)).collect()
    }

    fn start_clause(&mut self) {
        (self.known, self.owed, self.variables) = (Vec::new(), Vec::new(), 0);
    }

    /// A clause whose head has these patterns for its inputs.
    fn clause(&mut self, mut head: Vec<Option<String>>, mut body: Body) -> Clause {
        let signature = self.signatures[self.current].clone();
        for (argument, parameter) in head.iter_mut().zip(&signature) {
            if argument.is_none() && self.chance(55) {
                let name = self.fresh();
                self.owed.push((name.clone(), parameter.kind));
                *argument = Some(name);
            }
        }
        if self.chance(30) {
            body.push("!".to_string().into());
        }
        if self.chance(70) {
            body.extend(self.body(2, 3));
        }
        if self.chance(35) {
            body.extend(self.recursion().map(Goal::from));
            if self.chance(40) {
                body.extend(self.body(1, 2));
            }
        }
        for (name, kind) in std::mem::take(&mut self.owed) {
            let is_sum = kind == Kind::Number && self.chance(70);
            let goal = if is_sum {
                format!("{name} is {}", self.expression(1))
            } else {
                format!("{name} = {}", self.term(kind, 2))
            };
            body.push(goal.into());
        }
        if self.chance(1) {
            // So many goals and variables make the compiler keep the variables on the heap.
            body.insert(self.rng.usize(..=body.len()), vec!["f(_, _, _) = _"; 65].join(", ").into());
        }
        let arguments =
            head.into_iter().zip(signature).map(|(given, it)| given.unwrap_or_else(|| self.term(it.kind, 2)));
        let arguments: Vec<String> = arguments.collect();
        Clause { head: call(self.current, &arguments), body }
    }

    /// A clause often keeps the head of the one before, and the operands of its guard, so that the two exclude each other.
    fn predicate(&mut self, index: usize) -> Predicate {
        self.current = index;
        let signature = self.signatures[index].clone();
        let (mut clauses, is_bulky) = (Vec::new(), self.chance(4));
        for _ in 0..if self.chance(8) { self.rng.usize(5..=9) } else { self.rng.usize(1..=3) } {
            self.start_clause();
            let head: Vec<_> = signature.iter().map(|it| (!it.is_output).then(|| self.pattern(it.kind, 2))).collect();
            if self.known(Kind::Number).is_none() || self.chance(55) {
                let guard = self.chance(30).then(|| self.test().into());
                clauses.push(self.clause(head, guard.into_iter().collect()));
                continue;
            }
            let (left, right) = (self.variable(Kind::Number), self.term(Kind::Number, 0));
            let (known, variables) = (self.known.clone(), self.variables);
            for _ in 0..self.rng.usize(2..=3) {
                (self.known, self.variables) = (known.clone(), variables);
                let guard = format!("{left} {} {right}", self.pick(COMPARISONS));
                clauses.push(self.clause(head.clone(), vec![guard.into()]));
            }
        }
        if is_bulky {
            // Large heads change how the compiler selects clauses.
            let padding = format!("_ = f({})", ["_"; 90].join(", "));
            clauses.iter_mut().for_each(|clause| clause.body.insert(0, padding.clone().into()));
        }
        if self.chance(70) {
            self.start_clause();
            let inputs: Vec<_> = signature.iter().map(|it| (!it.is_output).then(|| self.introduce(it.kind))).collect();
            let head =
                inputs.into_iter().zip(&signature).map(|(input, it)| input.unwrap_or_else(|| self.term(it.kind, 2)));
            clauses.push(Clause { head: call(index, &head.collect::<Vec<_>>()), body: Vec::new() });
        }
        Predicate { name: call(index, &[]), arity: signature.len(), clauses }
    }

    fn query(&mut self, index: usize) -> Predicate {
        self.start_clause();
        let mut body: Body = Vec::new();
        if self.features.coroutines && self.chance(40) {
            let (waiting, chosen) = (self.introduce(Kind::Any), self.fresh());
            body.push(format!("freeze({waiting}, ( {chosen} = 1 ; {chosen} = 2 ))").into());
        }
        for _ in 0..self.rng.usize(1..=2) {
            let callee = if self.chance(60) { 0 } else { self.rng.usize(..self.signatures.len()) };
            body.push(call(callee, &self.arguments(callee, 4)).into());
        }
        let answer: Vec<String> = (1..=self.variables).map(|number| format!("V{number}")).collect();
        let name = format!("q#_{index}");
        Predicate { clauses: vec![Clause { head: format!("{name}([{}])", answer.join(", ")), body }], name, arity: 1 }
    }
}
