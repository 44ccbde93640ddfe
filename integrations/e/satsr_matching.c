#include "satsr_matching.h"

static SATSR_ARRAY(Term_p) bound_variables;

static void bind_variable(Term_p variable, Term_p value) {
    SATSR_PUSH(bound_variables, variable);
    variable->binding = value;
}

static void unbind_after(size_t kept) {
    while (bound_variables.count > kept) bound_variables.items[--bound_variables.count]->binding = NULL;
}

void satsr_unbind(void) {
    unbind_after(0);
}

void satsr_bind_to_themselves(Term_p term) {
    if (TermIsFreeVar(term)) {
        if (!term->binding) bind_variable(term, term);
    } else if (!TBTermIsGround(term)) {
        for (int i = 0; i < term->arity; i++) satsr_bind_to_themselves(term->args[i]);
    }
}

static bool match_arguments(Term_p pattern, Term_p target);

static inline bool match_term(Term_p pattern, Term_p target) {
    if (!TermIsFreeVar(pattern)) {
        if (pattern->f_code != target->f_code) return false;
        return TBTermIsGround(pattern) ? pattern == target : match_arguments(pattern, target);
    }
    if (pattern->binding) return pattern->binding == target;
    if (pattern->type != target->type) return false;
    bind_variable(pattern, target);
    return true;
}

static bool match_arguments(Term_p pattern, Term_p target) {
    if (pattern->arity != target->arity || pattern->weight > target->weight) return false;
    for (int i = 0; i < pattern->arity; i++) {
        if (!match_term(pattern->args[i], target->args[i])) return false;
    }
    return true;
}

bool satsr_match(term_pair pattern, term_pair target, bool swapped) {
    return pattern.positive == target.positive && match_term(pattern.left, swapped ? target.right : target.left) &&
           match_term(pattern.right, swapped ? target.left : target.right);
}

bool satsr_generalises(term_pair pattern, term_pair target) {
    size_t bound = bound_variables.count;
    bool holds = satsr_match(pattern, target, false);
    unbind_after(bound);
    if (holds || is_truth(pattern.right)) return holds;
    holds = satsr_match(pattern, target, true);
    unbind_after(bound);
    return holds;
}

bool satsr_unit_subsumes(term_pair unit, Clause_p clause, bool looks_inside) {
    for (Eqn_p literal = clause->literals; literal; literal = literal->next) {
        term_pair pair = pair_of(literal);
        if (pair.positive != unit.positive) continue;
        do {
            if (satsr_generalises(unit, pair)) return true;
        } while (looks_inside && step_inside(&pair));
    }
    return false;
}

/* Unlike a matcher's, a unifier's bindings apply to the terms that they bind to. */
static Term_p dereferenced(Term_p term) {
    while (TermIsFreeVar(term) && term->binding) term = term->binding;
    return term;
}

static bool occurs(Term_p variable, Term_p term) {
    term = dereferenced(term);
    for (int i = 0; !TBTermIsGround(term) && i < term->arity; i++) {
        if (occurs(variable, term->args[i])) return true;
    }
    return term == variable;
}

typedef enum { BIND_VARIABLES, REFUSE_VARIABLES, ACCEPT_VARIABLES } variable_policy;

static bool terms_agree(Term_p left, Term_p right, variable_policy policy) {
    left = dereferenced(left);
    right = dereferenced(right);
    if (left == right) return true;
    if (TermIsFreeVar(left) || TermIsFreeVar(right)) {
        if (policy != BIND_VARIABLES) return policy == ACCEPT_VARIABLES;
        Term_p variable = TermIsFreeVar(left) ? left : right, value = variable == left ? right : left;
        if (occurs(variable, value)) return false;
        bind_variable(variable, value);
        return true;
    }
    if (!have_same_top(left, right) || (TBTermIsGround(left) && TBTermIsGround(right))) return false;
    for (int i = 0; i < left->arity; i++) {
        if (!terms_agree(left->args[i], right->args[i], policy)) return false;
    }
    return true;
}

bool satsr_unify(Term_p left, Term_p right) {
    return terms_agree(left, right, BIND_VARIABLES);
}

bool satsr_are_unified(Term_p left, Term_p right) {
    return terms_agree(left, right, REFUSE_VARIABLES);
}

bool satsr_may_unify(Term_p left, Term_p right) {
    return terms_agree(left, right, ACCEPT_VARIABLES);
}
