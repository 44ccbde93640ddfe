//! `tcf` clauses, in which a variable must match terms of its own sort only.

use crate::run::{assert_simplifies, simplify};

const TYPES: &str = "tff(s, type, s: $tType). tff(t, type, t: $tType). tff(a, type, a: s). tff(b, type, b: t).
    tff(f, type, f: (s * t) > s). tff(g, type, (g: t > t)).";

fn survivors(clauses: &str) -> Vec<String> {
    let output = simplify(format!("{clauses} {TYPES}"), &[]).output();
    let clauses = output.lines().filter(|line| !line.starts_with("tff"));
    clauses.map(|line| line[4..].split(',').next().unwrap().to_owned()).collect()
}

#[test]
fn an_equation_of_variables_holds_for_its_own_sort_only() {
    let others = "tcf(on_s, axiom, f(a,b) = a). tcf(on_t, axiom, g(b) = b). cnf(on_i, axiom, c = d).
        tcf(on_int, axiom, $sum(1,2) = 3). tcf(on_real, axiom, 1.5 = $to_real(2)).";
    let all = ["on_s", "on_t", "on_i", "on_int", "on_real"];
    for (sort, subsumed) in ["s", "t", "$i", "$int", "$real"].into_iter().zip(all) {
        let expected: Vec<_> = ["one"].into_iter().chain(all).filter(|&name| name != subsumed).collect();
        assert_eq!(survivors(&format!("tcf(one, axiom, ![X: {sort}, Y: {sort}]: X = Y). {others}")), expected);
    }
    assert_eq!(survivors("cnf(one, axiom, X = Y). tcf(two, axiom, g(b) != b)."), ["one", "two"]);
}

#[test]
fn arithmetic_is_not_matched_across_sorts() {
    let clauses =
        "tcf(all, axiom, ![X: $int]: $is_int(X)). tcf(half, axiom, ~$is_int(1/2)). tcf(two, axiom, $is_int(2)).";
    assert_eq!(survivors(clauses), ["all", "half"]);
}

#[test]
fn shared_subterms_keep_their_sorts() {
    let large = format!("{}b{}", "g(".repeat(300), ")".repeat(300));
    let clauses = format!(
        "tcf(one, axiom, ![X: t]: (X = X | g(X) = X)). tcf(two, axiom, {large} = {large} | g({large}) = {large})."
    );
    assert_eq!(survivors(&clauses), ["one"]);
}

#[test]
fn declarations_and_the_remaining_quantifiers_are_printed() {
    assert_simplifies(
        "tff(s, type, s:$tType). tff(r, type, r:(s*s)>$o, file(f,r)). tff(p, type, p:s>$o).
         tcf(a, axiom, (![X:s]:((p(X))))). tcf(b, plain, ![Y:s, Z:s]:(~p(Y)) | r(Z,Z)).",
        &[
            "tff(s, type, s: $tType).",
            "tff(r, type, r: (s * s) > $o, file(f,r)).",
            "tff(p, type, p: s > $o).",
            "tcf(a, axiom, ![X: s]: (p(X))).",
            "tcf(b_sr, plain, ![Z: s]: (r(Z,Z)), inference(subsumption_resolution,[status(thm)],[b,a])).",
        ],
    );
}

#[test]
fn polymorphism_is_refused() {
    for text in [
        "tff(list, type, list: $tType > $tType).",
        "tff(id, type, id: !>[A: $tType]: (A > A)).",
        "tcf(a, axiom, ![A: $tType, X: A]: p(A,X)).",
    ] {
        simplify(text, &[]).assert_refused("polymorphic types are not supported");
    }
}
