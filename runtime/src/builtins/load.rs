//! What the Prolog half of the loader asks of the Rust half.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::syntax::{Position, SourceEncoding};

use crate::database::is_iso_builtin;
use crate::error::{Error, Outcome, Result};
use crate::flags::Flags;
use crate::loader::{Diagnostic, Library, Opening, Place, Role, Severity};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    "$current_source_module" => current_source_module,
    "$set_source_module" => set_source_module,
    "$enter_module" => enter_module,
    "$push_file" => push_file,
    "$push_text" => push_text,
    "$forget_file" => forget_file,
    "$pop_source" => pop_source,
    "$next_term" => next_term,
    "$source_depth" => source_depth,
    "$source_place" => source_place,
    "$open_sources" => open_sources,
    "$check_encoding" => check_encoding,
    "$style" => style,
    "$expansion_hooks" => expansion_hooks,
    "$add_source_clause" => add_source_clause,
    "$store_auxiliary_clause" => store_auxiliary_clause,
    "$defined_here" => defined_here,
    "$is_visible" => is_visible,
    "$import" => import,
    contextual "redefine_system_predicate" => redefine_system_predicate,
    "$library_file" => library_file,
    "$autoload_file" => autoload_file,
    "$loading_library" => loading_library,
    "$is_building" => is_building,
    "$diagnostic" => diagnostic,
    "$has_errors" => has_errors,
    "$begin_attempt" => begin_attempt,
    "$end_attempt" => end_attempt,
    "$has_attempted" => has_attempted,
    "$has_start_up_goal" => has_start_up_goal,
    "$defer" => defer,
    "$defer_the_rest" => defer_the_rest,
    "$deferred_count" => deferred_count,
    "$set_last_file" => set_last_file,
    "$is_last_file" => is_last_file,
}

fn atom_text(m: &Machine, atom: Term) -> Result<String> {
    Ok(m.name(atom.expect_atom()?).to_owned())
}

fn is_named(m: &Machine, term: Term, name: &str) -> bool {
    term.as_atom().is_some_and(|atom| m.name(atom) == name)
}

fn unify_atom(m: &mut Machine, term: Term, name: &str) -> Outcome {
    let atom = m.atom(name);
    Ok(m.unify(term, atom))
}

fn natural(term: Term) -> Result<u32> {
    u32::try_from(term.expect_integer()?).map_err(|_| Error::domain("not_less_than_zero", term))
}

fn functor(name: Term, arity: Term) -> Result<Functor> {
    Ok(Functor::new(name.expect_atom()?, natural(arity)?))
}

/// `place(File, Line, Column)`, or anything else for no place.
fn place(m: &mut Machine, term: Term) -> Result<Option<Place>> {
    let Some([file, line, column]) = term.as_struct(m.intern("place")) else { return Ok(None) };
    Ok(Some(Place { file: atom_text(m, file)?.into(), line: natural(line)?, column: natural(column)? }))
}

/// `'$current_source_module'(-Module)`: the module being loaded, and otherwise `user`.
fn current_source_module(m: &mut Machine, [module]: [Term; 1]) -> Outcome {
    Ok(m.unify(module, Term::atom(m.syntax.source_module)))
}

/// `'$set_source_module'(-Old, +New)`.
fn set_source_module(m: &mut Machine, [old, new]: [Term; 2]) -> Outcome {
    let matches = current_source_module(m, [old])?;
    if matches {
        m.set_source_module(new.expect_atom()?);
    }
    Ok(matches)
}

/// `'$enter_module'(+Module)`: the rest of the file belongs to `Module`, and starts in the dialect's notation.
fn enter_module(m: &mut Machine, [module]: [Term; 1]) -> Outcome {
    let module = module.expect_atom()?;
    if loading_library(m, [])? {
        m.syntax_mut().declare_library(module);
    }
    m.database.modules.insert(module);
    m.flags.syntax = Flags::of_style(m.atoms.style()).syntax;
    m.set_source_module(module);
    Ok(true)
}

/// `'$push_file'(+File, +How)`: starts to read `File`. `How` is `load` or `include`.
fn push_file(m: &mut Machine, [file, how]: [Term; 2]) -> Outcome {
    let opening = if is_named(m, how, "include") { Opening::Include } else { Opening::Load };
    m.push_file(&atom_text(m, file)?, opening).map(|()| true)
}

/// `'$push_text'(+File, +Text)`: starts to read the string `Text` as if it were `File`.
fn push_text(m: &mut Machine, [file, text]: [Term; 2]) -> Outcome {
    let text = m.write_to_string(text)?;
    m.push_source(&atom_text(m, file)?, text.into(), Opening::Load, Position::START);
    Ok(true)
}

/// `'$forget_file'(+File)`: erases the clauses that were read from `File`.
fn forget_file(m: &mut Machine, [file]: [Term; 1]) -> Outcome {
    m.remove_clauses_from(file.expect_atom()?);
    Ok(true)
}

/// `'$pop_source'`: stops reading the innermost source.
fn pop_source(m: &mut Machine, []: [Term; 0]) -> Outcome {
    m.pop_source();
    Ok(true)
}

/// `'$next_term'(+Mode, -Event)`: reads on in the innermost source. `Mode` is `load` or `skip`.
fn next_term(m: &mut Machine, [mode, event]: [Term; 2]) -> Outcome {
    let found = m.next_event(is_named(m, mode, "skip"))?;
    Ok(m.unify(event, found))
}

/// `'$source_depth'(-Depth)`: how many sources are open.
fn source_depth(m: &mut Machine, [depth]: [Term; 1]) -> Outcome {
    Ok(m.unify(depth, Term::count(m.loader.sources.len())))
}

/// `'$source_place'(-File, -Line, -Column)`: where the latest term starts. Fails outside a load.
fn source_place(m: &mut Machine, [file, line, column]: [Term; 3]) -> Outcome {
    let Some(place) = m.loader.sources.last().map(|source| source.place()) else { return Ok(false) };
    Ok(unify_atom(m, file, &place.file)?
        && m.unify(line, Term::count(place.line as usize))
        && m.unify(column, Term::count(place.column as usize)))
}

/// `'$open_sources'(-Sources)`: a `File-How` pair for each open source, innermost first.
fn open_sources(m: &mut Machine, [sources]: [Term; 1]) -> Outcome {
    let mut list = Term::NIL;
    for index in 0..m.loader.sources.len() {
        let source = &m.loader.sources[index];
        let (file, how) = (source.file.clone(), if source.opening == Opening::Include { "include" } else { "load" });
        let pair = [m.atom(&file), m.atom(how)];
        let pair = m.compound(Atom::MINUS, &pair)?;
        list = m.cons(pair, list)?;
    }
    Ok(m.unify(sources, list))
}

/// `'$check_encoding'(+Name)`: the directive `encoding/1`, which took effect when the file was decoded.
fn check_encoding(m: &mut Machine, [name]: [Term; 1]) -> Outcome {
    SourceEncoding::from_name(&atom_text(m, name)?).map(|_| true).ok_or_else(|| Error::domain("encoding", name))
}

/// `'$style'(+Check, -Old, +New)`: turns a warning on or off. One that is never given is always off.
fn style(m: &mut Machine, [check, old, new]: [Term; 3]) -> Outcome {
    let (mut style, mut unknown) = (m.loader.style, false);
    let setting = match atom_text(m, check)?.as_str() {
        "singleton" => &mut style.singleton,
        "discontiguous" => &mut style.discontiguous,
        _ => &mut unknown,
    };
    let matches = m.unify(old, Term::atom(if *setting { Atom::TRUE } else { Atom::FALSE }));
    if matches {
        *setting = new.expect_atom()? == Atom::TRUE;
        m.loader.style = style;
    }
    Ok(matches)
}

/// `'$expansion_hooks'(+Name, -Hooks)`: a `Module-Arities` pair for each module whose hook applies.
fn expansion_hooks(m: &mut Machine, [name, hooks]: [Term; 2]) -> Outcome {
    let mut pairs = Vec::new();
    for (module, arities) in m.hooks(name.expect_atom()?) {
        let arities = m.list_with_tail(arities.into_iter().map(|arity| Term::count(arity as usize)), Term::NIL)?;
        pairs.push(m.compound(Atom::MINUS, &[Term::atom(module), arities])?);
    }
    let list = m.list(&pairs)?;
    Ok(m.unify(hooks, list))
}

/// `'$add_source_clause'(+Module:Clause)`: adds a clause of the file being loaded. Fails for one that has
/// to be added at start-up.
fn add_source_clause(m: &mut Machine, [clause]: [Term; 1]) -> Outcome {
    m.add_source_clause(m.syntax.source_module, clause)
}

/// `'$store_auxiliary_clause'(+Module:Clause)`: adds a clause that does not interrupt the predicate being loaded.
fn store_auxiliary_clause(m: &mut Machine, [clause]: [Term; 1]) -> Outcome {
    m.add_auxiliary_clause(m.syntax.source_module, clause).map(|()| true)
}

/// `'$defined_here'(+Module, +Name, +Arity)`: the file being loaded has clauses for the predicate.
fn defined_here(m: &mut Machine, [module, name, arity]: [Term; 3]) -> Outcome {
    Ok(m.is_defined_here(module.expect_atom()?, functor(name, arity)?))
}

/// `'$is_visible'(+Module, +Name, +Arity)`: `Module` can call the predicate without autoloading it.
fn is_visible(m: &mut Machine, [module, name, arity]: [Term; 3]) -> Outcome {
    Ok(m.find_definition(module.expect_atom()?, functor(name, arity)?).is_some())
}

/// `'$import'(+Into, +From, +Name, +Arity)`: makes a predicate of `From` visible in `Into`.
fn import(m: &mut Machine, [into, from, name, arity]: [Term; 4]) -> Outcome {
    m.import_predicate(into.expect_atom()?, from.expect_atom()?, functor(name, arity)?);
    Ok(true)
}

/// `redefine_system_predicate(:Head)`: lets the module define a predicate that has the name of an ISO built-in.
/// Calls that are compiled in line, such as those of control constructs and arithmetic, keep their meaning.
fn redefine_system_predicate(m: &mut Machine, [head]: [Term; 1]) -> Outcome {
    let (module, _, functor) = head.expect_head(m.context)?;
    if is_iso_builtin(m.name(functor.name), functor.arity) {
        let id = m.predicate(module, functor);
        m.reclaim(id);
    }
    Ok(true)
}

/// `'$library_file'(?Name, ?File)`: `library(Name)` is bundled, and loads as `File`. One of them is given.
fn library_file(m: &mut Machine, [name, file]: [Term; 2]) -> Outcome {
    if name.is_var() {
        return Library::name_of(&atom_text(m, file)?).map_or(Ok(false), |found| unify_atom(m, name, found));
    }
    m.loader.library.file(&atom_text(m, name)?).map_or(Ok(false), |found| unify_atom(m, file, &found))
}

/// `'$autoload_file'(+Name, +Arity, -File)`: the predicate autoloads from `File`.
fn autoload_file(m: &mut Machine, [name, arity, file]: [Term; 3]) -> Outcome {
    let library = &m.loader.library;
    let found = library.exporter(m.name(name.expect_atom()?), natural(arity)?).and_then(|name| library.file(name));
    found.map_or(Ok(false), |found| unify_atom(m, file, &found))
}

/// `'$loading_library'`: the innermost source is part of the bundled library.
fn loading_library(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.loader.sources.last().is_some_and(|source| source.is_library()))
}

/// `'$is_building'`: a program is being loaded for a build.
fn is_building(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.loader.build.is_some())
}

/// `'$diagnostic'(+Severity, +Text, +Place)`: notes a fault for the build to report.
fn diagnostic(m: &mut Machine, [severity, text, at]: [Term; 3]) -> Outcome {
    let severity = if is_named(m, severity, "error") { Severity::Error } else { Severity::Warning };
    let diagnostic = Diagnostic { severity, message: m.write_to_string(text)?, place: place(m, at)? };
    Ok(m.loader.build.as_mut().map(|build| build.diagnostics.push(diagnostic)).is_some())
}

/// `'$has_errors'`: the build has an error to report.
fn has_errors(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.loader.build.iter().flat_map(|build| &build.diagnostics).any(|found| found.severity == Severity::Error))
}

/// `'$begin_attempt'(+Place)`: the directive at `Place` may be tried at build time.
fn begin_attempt(m: &mut Machine, [at]: [Term; 1]) -> Outcome {
    Ok(place(m, at)?.is_some_and(|place| m.begin_attempt(place)))
}

/// `'$end_attempt'`: the directive has run.
fn end_attempt(m: &mut Machine, []: [Term; 0]) -> Outcome {
    m.end_attempt().map(|()| true)
}

/// `'$has_attempted'`: the build has run a goal directive.
fn has_attempted(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.loader.build.as_ref().is_some_and(|build| build.has_attempted))
}

/// `'$has_start_up_goal'`: some directive will run or print when the executable starts.
fn has_start_up_goal(m: &mut Machine, []: [Term; 0]) -> Outcome {
    let has_printed = m.loader.build.as_ref().is_some_and(|build| build.has_printed);
    Ok(has_printed || m.loader.saved.steps.iter().any(|step| step.role == Role::Directive))
}

/// `'$defer'(+Module:Goal, +Role, +Place)`: leaves a goal for start-up. `Role` is `directive`, `setting` or `main`.
fn defer(m: &mut Machine, [qualified, role, at]: [Term; 3]) -> Outcome {
    let [module, goal] = qualified.as_struct(Atom::COLON).ok_or_else(|| Error::expected("callable", qualified))?;
    let role = match m.name(role.expect_atom()?) {
        "main" => Role::Main,
        "setting" => Role::Setting,
        _ => Role::Directive,
    };
    let place = place(m, at)?;
    Ok(m.loader.build.is_some() && m.defer(module.expect_atom()?, goal, role, place).map(|()| true)?)
}

/// `'$defer_the_rest'`: no more goal directives are to be tried.
fn defer_the_rest(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.loader.build.as_mut().map(|build| build.deferring = true).is_some())
}

/// `'$deferred_count'(-Count)`: how many goals have been left for start-up.
fn deferred_count(m: &mut Machine, [count]: [Term; 1]) -> Outcome {
    Ok(m.unify(count, Term::count(m.loader.saved.steps.len())))
}

/// `'$set_last_file'(+File)`: `File` is the last that the build was given.
fn set_last_file(m: &mut Machine, [file]: [Term; 1]) -> Outcome {
    let file = atom_text(m, file)?.into();
    Ok(m.loader.build.as_mut().map(|build| build.last_file = Some(file)).is_some())
}

/// `'$is_last_file'(+File)`.
fn is_last_file(m: &mut Machine, [file]: [Term; 1]) -> Outcome {
    Ok(m.loader.build.as_ref().and_then(|build| build.last_file.as_deref()).is_some_and(|last| is_named(m, file, last)))
}
