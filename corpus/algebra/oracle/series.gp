\\ Power series and differential operators.

powerseries(R, n) = over(R, if (n == 10, "Series:x", Str("PowerSeries:x:", n)), 0);
\\ The series to order n, over R. Its zero coefficients are made exact, so that PARI leaves them out.
cut(R, s, n) = Polrev(vector(n, k, reduced(R, polcoef(s, k - 1, 'x)))) + O('x^n);

expansions(R, n, divides) =
{
  my(S = powerseries(R, n), draw = (() -> Str("(", drawpoly(R, 2), ")/(1 - x*(", drawpoly(R, 1), "))")));
  my(f = draw(), g = draw(), small = Str("x*", draw()), unit = Str("1 + ", small), s = (f -> value(f) + O('x^(n + 2))));
  gives(S, "+", [f, g], cut(R, s(f) + s(g), n));
  gives(S, "*", [f, g], cut(R, s(f) * s(g), n));
  gives(S, "inverse", [unit], cut(R, 1/s(unit), n));
  gives(S, "derivative", [f], cut(R, deriv(s(f), 'x), n));
  gives(S, "compose", [f, small], cut(R, subst(truncate(s(f)), 'x, s(small)) + O('x^n), n));
  gives(S, "coefficient", [f, 4*n], into(R, polcoef(value(f) + O('x^(4*n + 1)), 4*n, 'x)));
  fails(S, "inverse", [small], "no inverse");
  if (!divides, return);
  gives(S, "exp", [small], cut(R, exp(s(small)), n));
  gives(S, "log", [unit], cut(R, log(s(unit)), n));
  gives(S, "integral", [f], cut(R, intformal(s(f), 'x), n));
  gives(S, "exact-quotient", [Str("x^2*", f), Str("x^2*(", unit, ")")], cut(R, s(f)/s(unit), n));
}
{
  \\ Products are tiled in squares whose sides are powers of two.
  foreach([1, 10, 10, 17, 33, 66], n, expansions(Q, n, 1));
  foreach([Zp(101), Zp("2^64-59")], R, foreach([10, 40], n, expansions(R, n, 1)));
  foreach([Z, Zp(2), Zn(6), Zn("2^64")], R, expansions(R, 10, 0));
  foreach([numberfields[1], poly(Q, 'y, 1)], R, expansions(R, 5, 1));
  my(S = powerseries(Q, 10));
  foreach(["0", "1", "x^10", "-x^9"], f, gives(S, "show", [f], cut(Q, value(f), 10)));
  fails(S, "exp", ["1 + x"], "constant term");
  fails(S, "log", ["x"], "constant term");
  fails(S, "compose", ["1/(1 - x)", "1 + x"], "constant term");
  fails(powerseries(Z, 10), "inverse", ["2 + x"], "no inverse");
  fails(powerseries(Z, 10), "exp", ["x"], "not exact");
  fails(powerseries(Zp(7), 10), "exp", ["x"], "characteristic 7");
}

\\ PARI has no operators. Here one is the vector of its coefficients, and products are by Leibniz's rule.
derived(f, k) = for (j = 1, k, f = deriv(f, 'x)); f;
applied(A, f) = sum(k = 1, #A, A[k] * derived(f, k - 1));
composed(A, B) =
{
  my(C = vector(#A + #B - 1));
  for (m = 0, #A - 1, for (n = 0, #B - 1, for (k = 0, m,
    C[m - k + n + 1] += binomial(m, k) * A[m + 1] * derived(B[n + 1], k))));
  C;
}
operatortext(A) = joined(vector(#A, k, Str("(", text(A[k]), ")*D^", k - 1)), " + ");
{
  foreach([poly(Z, 'x, 2), poly(Q, 'x, 2), poly(Zp(3), 'x, 3), poly(Zn(4), 'x, 2), fractions(poly(Z, 'x, 1))], R, for (n = 2, 3,
    my(W = byvalue(over(R, "Operator:D", 0)), s = (A -> operatortext(into(R, A))), f = R.draw);
    my(A = vector(n, k, R.draw), B = [R.draw, R.draw, 1], C = composed(A, B), r = R.draw);
    gives(W, "*", [s(A), s(B)], s(C));
    gives(W, "apply", [s(A), f], into(R, applied(A, f)));
    gives(W, "adjoint", [s(A)], s(sum(k = 1, n, Vec(composed(vector(k, j, (j == k) * (-1)^(k - 1)), [A[k]]), n))));
    gives(W, "quorem", [s(C + Vec([r], #C)), s(B)], [s(A), s([r])]);
    fails(W, "exact-quotient", [s(C + Vec([1], #C)), s(B)], "not exact");
    if (!R.same, gives(W, "right-gcd", [s(composed([f, 1], B)), s(composed([f + 1, 1], B))], s(B)))));
}
