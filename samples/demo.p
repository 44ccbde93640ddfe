% The problem that demo.sr was recorded from, with Vampire's options -sa otter -av off -bs on -bsr on.
% The courses of a meal are served in some order, and each is followed by its wine before the next course comes. Then
% the soup and the fish do not share a wine, and one of them comes before both wines.

fof(transitive, axiom, ![A, B, C]: ((before(A, B) & before(B, C)) => before(A, C))).
fof(strict, axiom, ![A]: ~before(A, A)).
fof(total, axiom, ![A, B]: ((course(A) & course(B)) => (before(A, B) | before(B, A) | A = B))).
fof(wine_follows_course, axiom, ![A]: (course(A) => before(A, wine(A)))).
fof(wine_precedes_next, axiom, ![A, B]: ((course(A) & course(B) & before(A, B)) => before(wine(A), B))).
fof(menu, axiom, course(soup) & course(fish) & soup != fish).

fof(two_wines, conjecture,
    wine(soup) != wine(fish) & ?[A]: (course(A) & before(A, wine(soup)) & before(A, wine(fish)))).
