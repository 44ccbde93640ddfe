//! Prints the surviving clauses as TPTP, in the order of the input.

use std::collections::HashSet;
use std::io::Write;

use satsr::text::{Names, Problem, Sharing};
use satsr::{Literal, Terms, flat};

use super::derivation::Derivation;
use super::fixpoint::{Outcome, Version};
use crate::failure::Result;

/// Returns a parent's name that several clauses have, if there is one.
pub fn write(
    terms: &Terms,
    names: &Names,
    problem: &Problem,
    outcome: &Outcome,
    out: &mut impl Write,
) -> Result<Option<String>> {
    problem.declarations.iter().try_for_each(|declaration| writeln!(out, "{declaration}"))?;
    let (derivation, mut ambiguous) = (Derivation::new(&problem.clauses, outcome), None);
    for (index, state) in outcome.survivors() {
        let (clause, version) = (&problem.clauses[index], Version { clause: index, cuts: state.cuts.len() });
        let mut literals = clause.literals.clone();
        for cut in &state.cuts {
            literals.remove(cut.position);
        }
        let mut formula = names.clause_to_text(terms, &literals, Sharing::None)?;
        if let Some(quantified) = &clause.quantified {
            formula = closed(terms, names, quantified, &literals, formula)?;
        }
        let language = if clause.quantified.is_some() { "tcf" } else { "cnf" };
        let name = derivation.name(version).expect("every survivor has a name");
        write!(out, "{language}({name}, {}, {formula}", clause.role)?;
        if version.cuts > 0 {
            let parents = derivation.parents(version);
            ambiguous = ambiguous.or_else(|| parents.iter().copied().find(|name| derivation.is_ambiguous(name)));
            write!(out, ", inference(subsumption_resolution,[status(thm)],[{}])", parents.join(","))?;
        } else if let Some(annotations) = &clause.annotations {
            write!(out, ", {annotations}")?;
        }
        writeln!(out, ").")?;
    }
    Ok(ambiguous.map(str::to_owned))
}

/// Quantifies the variables that the cuts have left.
fn closed(
    terms: &Terms,
    names: &Names,
    quantified: &[(u32, String)],
    literals: &[Literal],
    formula: String,
) -> Result<String> {
    let words = terms.clause_to_flat(literals)?;
    let left: HashSet<_> = words.chunks_exact(2).filter(|item| item[0] == flat::VARIABLE).map(|item| item[1]).collect();
    let variables: Vec<_> = quantified
        .iter()
        .filter(|(number, _)| left.contains(number))
        .map(|(number, sort)| format!("{}: {sort}", names.variable_name(*number)))
        .collect();
    Ok(if variables.is_empty() { formula } else { format!("![{}]: ({formula})", variables.join(", ")) })
}
