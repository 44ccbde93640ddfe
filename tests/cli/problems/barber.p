% A theorem, in formulas: no villager shaves just those villagers who do not shave themselves.
fof(born_or_settled, axiom, ![X]: (villager(X) | settled(X))).
fof(settlers_count, axiom, ![X]: (settled(X) => villager(X))).
fof(no_barber, conjecture,
    ~?[Barber]: (villager(Barber) & ![X]: (villager(X) => (shaves(Barber, X) <=> ~shaves(X, X))))).
