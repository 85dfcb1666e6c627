//! Each file in `tests/wam` holds a predicate, a line of dashes and the code that it compiles to.
//!
//! The first line gives the modes, as in `% modes: any fresh result`, and `hooks` if there are any.
//! With `PROLIFT_BLESS` set, the tests rewrite the code instead of comparing it.

use std::collections::HashMap;
use std::path::Path;

use super::*;
use crate::atom::AtomTable;
use crate::syntax::*;
use crate::term::Var;
use crate::wam::{Names, ProcedureId};

struct Program {
    atoms: AtomTable,
    operators: OperatorTable,
    predicates: Vec<Functor>,
    /// What the predicate under test offers.
    offers: HashMap<Functor, Offer>,
}

impl Program {
    fn new() -> Program {
        let operators = OperatorTable::standard(SyntaxFlags::SWI.notation);
        Program {
            atoms: AtomTable::new(ListStyle::Reserved),
            operators,
            predicates: Vec::new(),
            offers: HashMap::new(),
        }
    }

    fn clause(&mut self, text: &str) -> Clause {
        let tables = [&self.operators];
        let reader = Reader::new(SyntaxFlags::SWI, Operators(&tables));
        let term =
            reader.read_text(text, Position::START, &mut TreeBuilder::new(&mut self.atoms)).unwrap().term.unwrap();
        let var_count = term.vars().map(|var| var.0 + 1).max().unwrap_or(0);
        let (head, body) = match term.as_callable() {
            Some((Atom::NECK, [head, body])) => (head.clone(), body.clone()),
            _ => (term, Term::Atom(Atom::TRUE)),
        };
        Clause { module: Atom::USER, head, body, var_count, line: None }
    }

    fn id(&mut self, functor: Functor) -> PredicateId {
        if !self.predicates.contains(&functor) {
            self.predicates.push(functor);
        }
        PredicateId(self.predicates.iter().position(|&other| other == functor).unwrap() as u32)
    }
}

impl Environment for Program {
    fn resolve(&mut self, _: Atom, functor: Functor) -> Resolution {
        let id = self.id(functor);
        match self.atoms.name(functor.name) {
            "write" | "functor" | "compare" => Resolution::Builtin { id: BuiltinId(id.0), contextual: false },
            _ => Resolution::Predicate { id, meta: 0, system: true },
        }
    }

    fn is_evaluable(&mut self, functor: Functor) -> bool {
        matches!(functor.name, Atom::PLUS | Atom::MINUS | Atom::TIMES)
    }

    fn list_style(&self) -> ListStyle {
        ListStyle::Reserved
    }

    fn system_predicate(&mut self, name: &str, arity: u32) -> PredicateId {
        let name = self.atoms.intern(name);
        self.id(Functor::new(name, arity))
    }

    fn offer(&mut self, id: PredicateId) -> Offer {
        self.offers.get(&self.predicates[id.index()]).copied().unwrap_or_default()
    }

    fn version(&mut self, id: PredicateId, _: &mut [Mode], _: bool) -> Callee {
        Callee::Procedure(ProcedureId(id.0))
    }
}

impl Names for Program {
    fn atom(&self, atom: Atom) -> String {
        self.atoms.name(atom).into()
    }

    fn term(&self, term: &Term) -> String {
        let (mut text, options) = (String::new(), WriteOptions::writeq(SyntaxFlags::SWI.notation));
        write_term(&mut text, &TreeView(&self.atoms), term, Operators(&[&self.operators]), &options).unwrap();
        text
    }

    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Procedure(ProcedureId(id)) | Callee::Predicate(PredicateId(id)) => self.builtin(BuiltinId(id)),
            Callee::Closure(_) => "call".into(),
        }
    }

    fn builtin(&self, id: BuiltinId) -> String {
        let functor = self.predicates[id.index()];
        format!("{}/{}", self.atom(functor.name), functor.arity)
    }
}

fn compile_text(source: &str) -> String {
    let (header, clauses) = source.split_once('\n').unwrap();
    let mut program = Program::new();
    let clauses: Vec<Clause> = clauses.lines().map(|line| program.clause(line)).collect();
    let (mut modes, mut offer) = (Vec::new(), Offer::default());
    for word in header.split_whitespace() {
        offer.fresh |= u64::from(word == "fresh") << modes.len();
        offer.results |= u64::from(word == "result") << modes.len();
        match word {
            "any" => modes.push(Mode::Any),
            "fresh" => modes.push(Mode::Fresh),
            "result" => modes.push(Mode::Result(offer.results.count_ones() as u8 - 1)),
            _ => {}
        }
    }
    program.offers.insert(Functor::new(clauses[0].head.as_callable().unwrap().0, modes.len() as u32), offer);
    let options = Options { optimizes: true, has_hooks: header.contains("hooks"), shares_ground_terms: true };
    let body = normalize(&mut program, &clauses);
    let procedure = generate(&mut program, &body, &modes, options).unwrap();
    assert_eq!(procedure.verify(), Ok(()));
    procedure.to_text(&program)
}

#[test]
fn predicates_compile_to_the_code_beside_them() {
    let files: Vec<_> = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/wam")).unwrap().collect();
    assert!(!files.is_empty());
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        let (source, expected) = text.split_once("----\n").unwrap();
        let actual = compile_text(source);
        if std::env::var_os("PROLIFT_BLESS").is_some() {
            std::fs::write(&path, format!("{source}----\n{actual}")).unwrap();
        } else {
            assert_eq!(actual, expected, "{}", path.display());
        }
    }
}

#[test]
fn deep_terms_and_deep_control_need_no_deep_recursion() {
    let mut program = Program::new();
    let (name, var) = (program.atoms.intern("p"), Term::Var(Var(0)));
    let goal = Term::compound(name, vec![var.clone()]);
    let nest = |name, start: &Term, other: &Term| {
        (0..20_000).fold(start.clone(), |inner, _| Term::compound(name, vec![inner, other.clone()]))
    };
    let bodies = [
        Term::compound(name, vec![nest(Atom::CONS, &var, &var)]),
        Term::compound(Atom::IS, vec![var.clone(), nest(Atom::PLUS, &var, &var)]),
        nest(Atom::SEMICOLON, &goal, &goal),
        nest(Atom::COMMA, &goal, &goal),
    ];
    for body in bodies {
        let clause = Clause { module: Atom::USER, head: goal.clone(), body, var_count: 1, line: None };
        assert_eq!(compile(&mut program, &[clause], Options::at_run_time(true)).unwrap().verify(), Ok(()));
    }
}

#[test]
fn the_code_of_a_clause_grows_in_step_with_its_variables() {
    let length = |count: usize| {
        let goals: String = (0..count).map(|number| format!("q(X{number}), ")).collect();
        compile_text(&format!("\np :- {goals}{goals}true.")).len()
    };
    assert!(length(2000) < 5 * length(500));
}
