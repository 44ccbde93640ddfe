#include "satsr_screen.h"

#include "satsr_matching.h"

/* A set of literals is a word with a bit for each. The library finds the rigid literals of a longer clause. */
enum { LONGEST_CLAUSE_TO_SCREEN = 64, KINDS = 64 };

#define FOR_EACH_POSITION(at, set)                                                                                     \
    for (uint64_t rest_##at = (set), at; rest_##at && (at = __builtin_ctzll(rest_##at), 1); rest_##at &= rest_##at - 1)

typedef struct {
    term_pair literals[LONGEST_CLAUSE_TO_SCREEN];
    /* For each literal that has any: the others of its kind, which is a hash of the sign and the predicate. */
    uint64_t peers[LONGEST_CLAUSE_TO_SCREEN];
    uint64_t all, with_peers;
} screened_clause;

static inline uint64_t bit_at(uint64_t position) {
    return UINT64_C(1) << position;
}

static inline void find_peers(screened_clause *self, Clause_p clause) {
    uint8_t kinds[LONGEST_CLAUSE_TO_SCREEN];
    uint64_t by_kind[KINDS], kinds_seen = 0, all = 0, with_peers = 0, position = 0;
    for (Eqn_p literal = clause->literals; literal; literal = literal->next, position++) {
        term_pair pair = self->literals[position] = pair_of(literal);
        bool is_equation = !is_truth(pair.right);
        uint64_t predicate = is_equation || TermIsFreeVar(pair.left) ? 0 : (uint64_t)pair.left->f_code;
        uint64_t kind = kinds[position] = (2 * predicate + pair.positive) % KINDS;
        if (kinds_seen & bit_at(kind)) {
            with_peers |= by_kind[kind] |= bit_at(position);
        } else {
            by_kind[kind] = bit_at(position);
        }
        kinds_seen |= bit_at(kind);
        all |= bit_at(position);
    }
    FOR_EACH_POSITION(each, with_peers) self->peers[each] = by_kind[kinds[each]] ^ bit_at(each);
    self->all = all;
    self->with_peers = with_peers;
}

/* Drops the peers before the first that the literal matches. More fixed variables will not bring them back. */
static inline bool matches_a_peer(screened_clause *self, uint64_t position) {
    term_pair literal = self->literals[position];
    long weight = literal.left->weight + literal.right->weight;
    for (uint64_t peers = self->peers[position]; peers; peers &= peers - 1) {
        const term_pair *peer = &self->literals[__builtin_ctzll(peers)];
        if (weight > peer->left->weight + peer->right->weight || !satsr_generalises(literal, *peer)) continue;
        self->peers[position] = peers;
        return true;
    }
    return false;
}

static bool may_condense(screened_clause *self) {
    uint64_t movable = self->with_peers;
    for (uint64_t unfixed = self->all;; unfixed = movable) {
        FOR_EACH_POSITION(each, movable) {
            if (!matches_a_peer(self, each)) movable ^= bit_at(each);
        }
        if (!movable || movable == unfixed) break;
        FOR_EACH_POSITION(each, unfixed ^ movable) {
            satsr_bind_to_themselves(self->literals[each].left);
            satsr_bind_to_themselves(self->literals[each].right);
        }
    }
    satsr_unbind();
    return movable != 0;
}

static bool unifier_falsifies(Eqn_p first, Eqn_p second, const pair_array *disequations) {
    bool falsifies = false;
    if (satsr_unify(first->lterm, second->lterm) && satsr_unify(first->rterm, second->rterm)) {
        for (size_t i = 0; i < disequations->count && !falsifies; i++) {
            falsifies = satsr_are_unified(disequations->items[i].left, disequations->items[i].right);
        }
    }
    satsr_unbind();
    return falsifies;
}

/* E's rule unifies the same pairs of literals, so this costs no more than that. */
static bool may_lose_disequation(Clause_p clause) {
    static pair_array solvable;
    solvable.count = 0;
    for (Eqn_p each = clause->literals; each; each = each->next) {
        if (EqnIsPositive(each) || is_truth(each->rterm) || !satsr_may_unify(each->lterm, each->rterm)) continue;
        SATSR_PUSH(solvable, pair_of(each));
    }
    for (Eqn_p first = clause->literals; solvable.count && first; first = first->next) {
        for (Eqn_p second = first->next; second; second = second->next) {
            if (PropsAreEquiv(first, second, EPIsPositive) && unifier_falsifies(first, second, &solvable)) return true;
        }
    }
    return false;
}

satsr_screening satsr_screen(Clause_p clause) {
    screened_clause screened;
    bool is_short = ClauseLiteralNumber(clause) <= LONGEST_CLAUSE_TO_SCREEN;
    if (is_short) find_peers(&screened, clause);
    if (is_short && !screened.with_peers) return IS_CONDENSED;
    if (may_lose_disequation(clause)) return MAY_LOSE_DISEQUATION;
    return is_short && !may_condense(&screened) ? IS_CONDENSED : MAY_CONDENSE;
}
