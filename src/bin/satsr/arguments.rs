//! The command line.

use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use satsr::{Engine, Options, Rule, Sides};

use crate::failure::{Failure, Result};

pub enum Request {
    Check(Check),
    Simplify(Simplify),
}

pub struct Check {
    pub side: String,
    /// Condensation has only the one clause.
    pub main: Option<String>,
    pub question: Question,
    pub symmetric: Vec<String>,
    pub declarations: Vec<String>,
    pub explain: bool,
    pub dimacs: bool,
    pub json: bool,
    pub method: Method,
}

#[derive(Clone, Copy)]
pub enum Question {
    Rule(Rule),
    Condensation,
    /// With the sides of an equation that may be its left side.
    Demodulation(Sides),
}

pub struct Simplify {
    pub file: PathBuf,
    pub quiet: bool,
    pub statistics: bool,
    pub rule: Rule,
    pub condense: bool,
    pub method: Method,
}

/// What both commands ask of the library.
pub struct Method {
    pub engine: Engine,
    pub budget: Option<u64>,
}

impl Method {
    pub fn options(&self) -> Options<'static> {
        let options = Options::default().engine(self.engine);
        self.budget.map_or(options, |steps| options.budget(steps))
    }
}

const RULES: [(&str, Rule); 4] = [
    ("both", Rule::Both),
    ("subsumption", Rule::Subsumption),
    ("resolution", Rule::Resolution),
    ("set-subsumption", Rule::SetSubsumption),
];
/// The values of `--rule` that only `check` has.
const CONDENSATION: &str = "condensation";
const DEMODULATION: &str = "demodulation";
const ENGINES: [(&str, Engine); 3] =
    [("auto", Engine::Auto), ("direct", Engine::Direct), ("indirect", Engine::Indirect)];
const SIDES: [(&str, Sides); 3] = [("both", Sides::BOTH), ("first", Sides::FIRST), ("second", Sides::SECOND)];

/// Exits after `--help`, `--version` or a mistake that clap finds.
pub fn parse() -> Result<Request> {
    let matches = command().get_matches();
    let (name, matches) = matches.subcommand().expect("a subcommand is required");
    let method = Method { engine: chosen(matches, "engine", ENGINES), budget: matches.get_one("budget").copied() };
    if name == "check" {
        return check(matches, method).map(Request::Check);
    }
    Ok(Request::Simplify(Simplify {
        file: given(matches, "FILE"),
        quiet: matches.get_flag("quiet"),
        statistics: matches.get_flag("statistics"),
        rule: chosen(matches, "rule", RULES),
        condense: matches.get_flag("condense"),
        method,
    }))
}

fn check(matches: &ArgMatches, method: Method) -> Result<Check> {
    let question = match given::<String>(matches, "rule").as_str() {
        CONDENSATION => Question::Condensation,
        DEMODULATION => Question::Demodulation(chosen(matches, "left", SIDES)),
        _ => Question::Rule(chosen(matches, "rule", RULES)),
    };
    let (main, dimacs) = (matches.get_one::<String>("MAIN").cloned(), matches.get_flag("dimacs"));
    let has_left = matches.value_source("left") == Some(ValueSource::CommandLine);
    let mistake = match question {
        Question::Condensation if main.is_some() => Some("--rule condensation takes one clause"),
        Question::Rule(_) | Question::Demodulation(_) if main.is_none() => {
            Some("a second clause, MAIN, is required; only --rule condensation takes one")
        }
        Question::Condensation | Question::Demodulation(_) if dimacs => {
            Some("--dimacs prints one SAT problem, but this rule solves one for each literal or occurrence")
        }
        Question::Rule(_) | Question::Condensation if has_left => Some("--left needs --rule demodulation"),
        _ => None,
    };
    mistake.map_or(Ok(()), |mistake| Err(Failure::Input(mistake.to_owned())))?;
    let all = |name| matches.get_many(name).into_iter().flatten().cloned().collect();
    Ok(Check {
        side: given(matches, "SIDE"),
        main,
        question,
        symmetric: all("symmetric"),
        declarations: all("declare"),
        explain: matches.get_flag("explain"),
        dimacs,
        json: matches.get_flag("json"),
        method,
    })
}

fn command() -> Command {
    let check = Command::new("check")
        .about("Show what one clause does to another, and why")
        .arg(Arg::new("SIDE").required(true).help("The side premise L, a TPTP clause whose variables are bound"))
        .arg(Arg::new("MAIN").help("The main premise M, the clause to simplify; --rule condensation takes only SIDE"))
        .arg(flag("explain", "Also show the match matrix, the pruning and the constraints"))
        .arg(flag("json", "Print one JSON object"))
        .arg(
            flag("dimacs", "Print only a SAT problem that is satisfiable exactly if a rule applies")
                .conflicts_with_all(["explain", "json", "budget"]),
        )
        .arg(
            option("symmetric", "PREDICATE", "Match this binary predicate in both orientations; may be repeated")
                .action(ArgAction::Append),
        )
        .arg(
            option(
                "declare",
                "TEXT",
                "Declare binders, indices, application or sorts, as a dump does; may be repeated",
            )
            .action(ArgAction::Append),
        )
        .arg(
            option("left", "SIDE", "For demodulation: the side of an equation that is rewritten")
                .value_parser(SIDES.map(|sides| sides.0))
                .default_value("both"),
        )
        .args(method_options(&[CONDENSATION, DEMODULATION]))
        .after_help(
            "Examples:\n  satsr check 'p(X)|q(X)' '~p(c)|q(c)|r'\n  \
             satsr check --rule condensation 'p(X)|p(c)'\n  \
             satsr check --rule demodulation 'f(X)=c|q(X)' 'p(f(d))|q(d)'\n  \
             satsr check --declare 'binder(lam,1,0). index(db0,0,0)' 'k(lam(X))' 'k(lam(db0))'",
        );
    let simplify = Command::new("simplify")
        .about("Simplify the clauses of a TPTP problem until none simplifies another")
        .arg(
            Arg::new("FILE")
                .required(true)
                .value_parser(value_parser!(PathBuf))
                .help("The problem, plain or gzipped, or - for standard input"),
        )
        .arg(flag("quiet", "Print no summary and no progress bar").short('q'))
        .arg(flag("statistics", "Also print how much was asked of the library"))
        .arg(flag("condense", "Also replace each clause by the smallest part of it that it maps into"))
        .args(method_options(&[]))
        .after_help(
            "Includes are looked for beside the file, then under $TPTP, then in the working directory.\n\n\
             Example:\n  set -o pipefail; eprover --cnf --no-preprocessing problem.p | satsr simplify -",
        );
    Command::new("satsr")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Subsumption, subsumption resolution and their neighbours, on clauses")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([check, simplify])
}

fn method_options(more_rules: &[&'static str]) -> [Arg; 3] {
    let rules = [&RULES.map(|rule| rule.0), more_rules].concat();
    [
        option("rule", "RULE", "The rule to apply").value_parser(rules).default_value("both"),
        option("engine", "ENGINE", "The method that decides a pair")
            .value_parser(ENGINES.map(|engine| engine.0))
            .default_value("auto"),
        option("budget", "STEPS", "Give up on a check or query after this much work [default: unlimited]")
            .value_parser(value_parser!(u64).range(1..)),
    ]
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn given<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> T {
    matches.get_one::<T>(name).expect("the argument is required or has a default").clone()
}

fn chosen<T, const N: usize>(matches: &ArgMatches, name: &str, choices: [(&str, T); N]) -> T {
    let word: String = given(matches, name);
    choices.into_iter().find(|choice| choice.0 == word).expect("clap admits only the choices").1
}
