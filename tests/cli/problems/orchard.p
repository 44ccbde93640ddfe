% Satisfiable: nothing says that the quince is picked.
cnf(fruit_grows, axiom, ~ripe(Fruit) | grows_on(Fruit, tree_of(Fruit))).
cnf(sweet_if_ripe, axiom, ~ripe(Fruit) | sweet(Fruit) | frost).
cnf(no_frost, hypothesis, ~frost).
cnf(1, axiom, ripe(pear) | frost).
cnf('Pears are picked', axiom, ~sweet(pear) | ~ripe(pear) | picked(pear)).
cnf(apple_grows, axiom, ~ripe(apple) | grows_on(apple, tree_of(apple)) | windfall(apple)).
cnf(apart, axiom, pear != quince | frost).
cnf(quince_is_left, negated_conjecture, ~picked(quince) | ~ripe(pear)).
