% Unsatisfiable, though not by simplification alone: in a group, a left inverse is a right inverse.
cnf(is_group, hypothesis, group).
cnf(neutral, axiom, ~group | times(one, X) = X).
cnf(inverse, axiom, ~group | times(inverse(X), X) = one).
cnf(associative, axiom, ~group | times(times(X, Y), Z) = times(X, times(Y, Z))).
cnf(an_instance, lemma, a = times(one, a) | trivial).
cnf(not_right, negated_conjecture, times(a, inverse(a)) != one | one != times(inverse(b), b)).
