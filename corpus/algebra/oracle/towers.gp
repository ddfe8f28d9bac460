\\ A user's own ring under each domain, and other towers.

{
  my(K = fractions(gaussian), V = ['x, 'y]);
  foreach([K, adjoin(gaussian, "a^2-i*a+3", "PolyMod"), fractions(over(Z, "MPoly:x,y:lex", () -> drawterms(Z, V, 2, 2))), poly(poly(poly(Zn(6), 'z, 1), 'y, 1), 'x, 1)], D,
    arithmetic(D));
  expansions(gaussian, 10, 0);
  for (k = 1, 4,
    my(c = drawpoly(K, 1), f = into(K, c * drawpoly(K, 2)), g = into(K, c * drawpoly(K, 1)), bezout = gcdext(f, g));
    my(F = vector(2, j, drawterms(gaussian, V, 3, 2)), A = matrices(K, 3, 3).draw, order = orders[1 + k % 2]);
    gives(poly(K), "gcd", [f, g], commondivisor(K, f, g));
    gives(poly(K), "eeuclid", [f, g], bezout / lead(bezout[3]));
    gives(poly(K), "resultant", [f + 1, g], polresultant(f + 1, g, 'x));
    gives(shaped(K, A), "inverse", [A], into(K, A)^-1);
    ideal(K, V, order, F);
    my(d = drawterms(gaussian, V, 3, 2));
    says(mpoly(gaussian, V, order), "gcd-is?", into(gaussian, [d * ('x*'y + 'i), d * ('x - 2*'y^2), d]), "true"));
  for (k = 1, 4,
    my(R = poly(gaussian, 'x, 2), A = vector(3, j, R.draw), B = vector(2, j, R.draw), s = (A -> operatortext(into(R, A))));
    gives(byvalue(over(R, "Operator:D", 0)), "*", [s(A), s(B)], s(composed(A, B))));
}

\\ Series of matrices, which do not commute.
{
  foreach([Z, Zn(6)], R, foreach([3, 20], n,
    my(S = powerseries(matrices(R, 2, 2), 10), draw = (() -> matrix(2, 2, r, c, drawpoly(R, 2))), F = draw(), G = 1 + 'x*draw());
    my(source = Str("(", matrixpolytext(F), ")/(", matrixpolytext(G), ")"));
    gives(S, "coefficient", [source, n], into(R, matrixcoefficient(F * matadjoint(G) / (matdet(G) + O('x^(n + 1))), n)))));
}

\\ Matrices of sparse polynomials.
{
  foreach([Z, Zp(3), Zn(4)], R, for (n = 2, 3,
    my(P = mpoly(R, ['y, 'z], "grevlex"), A = matrices(P, n, n).draw);
    gives(shaped(P, A), "determinant", [A], into(R, matdet(A)))));
}
