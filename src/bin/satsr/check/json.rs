//! The output for scripts. A key that does not apply is `null`, not left out.

use std::io::Write;

use satsr::Term;
use serde_json::{Value, json};

use super::pair::{Answer, Explanation, Pair};
use crate::failure::Result;

pub fn write(pair: &Pair, answer: &Answer, explanation: Option<&Explanation>, out: &mut impl Write) -> Result<()> {
    let witness = answer.witness.as_ref();
    let mut object = json!({
        "side": pair.literal_texts(&pair.side)?,
        "main": pair.literal_texts(&pair.main)?,
        "verdict": answer.verdict,
        "position": answer.cut,
        "conclusion": answer.conclusion.as_ref().map(|clause| pair.text(clause)).transpose()?,
        "substitution": witness.map(|witness| substitution(pair, &witness.substitution)).transpose()?,
        "positions": witness.map(|witness| &witness.positions),
        "swapped": witness.map(|witness| &witness.swapped),
    });
    if let Some(explanation) = explanation {
        object["explanation"] = explained(pair, explanation)?;
    }
    Ok(writeln!(out, "{object}")?)
}

fn substitution(pair: &Pair, bindings: &[(u32, Term)]) -> Result<Value> {
    Ok(pair.bindings(bindings)?.into_iter().collect())
}

fn explained(pair: &Pair, explanation: &Explanation) -> Result<Value> {
    let mut matches = Vec::new();
    for cell in &explanation.matches {
        matches.push(json!({
            "row": cell.row,
            "column": cell.column,
            "positive": cell.positive,
            "swapped": cell.swapped,
            "substitution": substitution(pair, &cell.substitution)?,
        }));
    }
    let mut object = json!({ "matches": matches, "subsumption": null, "resolution": null });
    for rule in &explanation.rules {
        let clauses = rule.encoding.clauses.iter();
        object[rule.name] = json!({
            "pruned": rule.pruning.map(|pruning| json!({ "by": pruning.code(), "row": pruning.row() })),
            "encoding": rule.encoding.name,
            "variables": rule.encoding.variables,
            "clauses": clauses
                .map(|clause| json!({ "constraint": clause.constraint, "literals": clause.literals }))
                .collect::<Value>(),
        });
    }
    Ok(object)
}
