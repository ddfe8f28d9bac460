\\ Polynomials in several variables. PARI nests them, so their terms are put in order here.

\\ The terms of f, each as [exponents, coefficient].
terms(f, variables) =
{
  if (f == 0, return([]));
  if (!#variables, return([[[], simplify(f)]]));
  my(v = variables[1]);
  concat(vector(poldegree(f, v) + 1, k, [[concat(k - 1, u[1]), u[2]] | u <- terms(polcoef(f, k - 1, v), variables[^1])]));
}
weight(order, e) = if (order == "lex", e, concat(vecsum(e), -Vecrev(e)));
falling(f, variables, order) = my(u = terms(f, variables)); vecextract(u, vecsort([weight(order, e[1]) | e <- u], lex, 5));
power(variables, e) = prod(k = 1, #e, variables[k]^e[k]);

termstext(f, variables, order) =
{
  if (type(f) == "t_VEC", return(text([termstext(g, variables, order) | g <- f])));
  my(u = falling(plain(f), variables, order));
  if (#u < 2 && (!#u || !u[1][1]), return(text(f)));
  concat(vector(#u, k,
    my([e, c] = u[k], minus = #strsplit(Str(c), " ") == 1 && innermost(c) < 0, used = [j | j <- [1..#e], e[j]]);
    Str(if (k == 1, if (minus, "-", ""), minus, " - ", " + "),
        if (#used, product(Str(if (minus, -c, c)), [variables[j] | j <- used], [e[j] | j <- used]),
            bracketed(Str(if (minus, -c, c)))))));
}

drawterms(R, variables, count, n) = sum(k = 1, count, nonzero(R) * power(variables, vector(#variables, j, random(n + 1))));
mpoly(R, variables, order) =
{
  my(D = over(R, Str("MPoly:", joined(variables, ","), ":", order), () -> drawterms(R, variables, 3, 2)));
  D[4] = (f -> termstext(f, variables, order));
  D;
}
orders = ["lex", "grevlex"];

{
  my(V = ['x, 'y, 'z]);
  foreach([Z, longZ, Q, Zp(2), Zp("2^64-59"), Zn(6), Zn("2^64"), gaussian, galoisfields[2], numberfields[1]], R, foreach(orders, order,
    my(M = mpoly(R, V, order), f = M.draw, g = 'x^3*'y^2*'z^2 + M.draw, point = vector(3, k, R.draw));
    arithmetic(M);
    gives(M, "exact-quotient", [Str("(", f, ")*(", g, ")"), g], into(R, f));
    fails(M, "exact-quotient", [Str("(", f, ")*(", g, ") + z"), g], "not exact");
    gives(M, "derivative", [f, 'y], into(R, deriv(f, 'y)));
    gives(M, "evaluate", [f, point], into(R, substvec(f, V, point)))));

  \\ Products on both sides of the change from a heap to arrays, with short and long coefficients.
  foreach([Z, Q, Zp(7), Zn("2^64-1")], R, foreach(orders, order,
    foreach([["(1 + x + y - z)^2", "(x - 2*y + 3*z + 1)^5"], ["(1 + x + y - z)^3", "(x - 2*y + 3*z + 1)^5"],
             ["(2^31*x - y + 2^20*z - 1)^4", "(x + 2^64*y - z + 3)^4"], ["(x^20 + y^15*z + x*z^30 - 1)^3", "(x*y^9 - z^11 + x^13 + 2)^3"]], pair,
      gives(mpoly(R, V, order), "*", pair, into(R, value(pair[1]) * value(pair[2]))))));

  \\ In nine variables, an exponent of 64 no longer fits the first packing.
  my(W = concat(['x, 'y, 'z, 't], [varlower(Str("u", k)) | k <- [1..5]]));
  foreach(orders, order, foreach([31, 32, 63, 64], n,
    my(M = mpoly(Z, W, order), f = 'x^n - W[9]*'y, g = 'x^n*W[9]^n + 2*'t);
    gives(M, "*", [f, g], f*g);
    gives(M, "exact-quotient", [f*g, g], f)));

  foreach([Z, Z, longZ, Q, Zp(2), Zp(3), Zp(997), Zp(1009), Zp("2^64-59"), galoisfields[2], numberfields[1]], R, foreach(orders, order,
    my(U = if (type(R.one) == "t_POLMOD", V[1..2], V), M = mpoly(R, U, order), c = nonzero(M), p = characteristic(R.one));
    my(cases = [[c, nonzero(M), nonzero(M)], [1, c, nonzero(M)], [c, 0, 'x]]);
    if (p && p < 5, cases = concat(cases, [[('x + 'y + 1)^p, 'x^p - 'y, 'x*'y + 1]]));
    foreach(cases, v,
      my(f = into(R, v[1]*v[2]), g = into(R, v[1]*v[3]), d = if (f == 0, g, gcd(f, g)), top = falling(d, U, order)[1][2]);
      gives(M, "gcd", [Str("(", v[1], ")*(", v[2], ")"), Str("(", v[1], ")*(", v[3], ")")], d / if (integral(R), sign(top), top)))));
  \\ Numbers near powers of two are small modulo every prime near 2^61, so their residues mislead.
  foreach([62, 64, 122], n,
    my(c = 2^n*'x*'y - (2^n + 3)*'z + 2^61);
    gives(mpoly(Z, V, "lex"), "gcd", [c*(2^62*'x*'z + 'y), c*(2^63*'x*'y - 'z - 1)], c));
  foreach([[0, 0], [6, 4*'x*'y], [-2*'x^2*'y, 0], [2*'x + 2*'y, -4], ['x^2*'y, 'x*'z + 'x^3]], pair,
    gives(mpoly(Z, V, "lex"), "gcd", pair, normal(Z, gcd(pair[1], pair[2]))));
}

\\ PARI has no Gröbner bases, so this is Buchberger's algorithm at its plainest. A reduced basis is unique.
head(f, V, order) = falling(f, V, order)[1];
divisible(e, d) = vecmin(e - d) >= 0;
remainder(f, G, V, order) =
{
  my(r = 0, heads = [head(g, V, order) | g <- G]);
  while (f != 0,
    my([e, c] = head(f, V, order), usable = [k | k <- [1..#G], divisible(e, heads[k][1])]);
    if (#usable, my(k = usable[1]); f -= c / heads[k][2] * power(V, e - heads[k][1]) * G[k],
        r += c * power(V, e); f -= c * power(V, e)));
  r;
}
buchberger(F, V, order) =
{
  my(monic = (f -> f / head(f, V, order)[2]), top = (f -> head(f, V, order)[1]), G = [], pending = [f | f <- F, f != 0]);
  while (#pending,
    my(k = vecsort([vecsum(top(f)) | f <- pending], , 1)[1], f = remainder(pending[k], G, V, order));
    pending = pending[^k];
    if (f == 0, next);
    f = monic(f);
    foreach(G, g,
      my(d = top(f), e = top(g), l = vector(#V, j, max(d[j], e[j])), s = power(V, l - d)*f - power(V, l - e)*g);
      if (s != 0 && l != d + e, pending = concat(pending, [s])));
    G = concat(G, [f]));
  G = [g | g <- G, #[h | h <- G, divisible(top(g), top(h))] == 1];
  G = vector(#G, k, remainder(G[k], G[^k], V, order));
  vecextract(G, vecsort([weight(order, top(g)) | g <- G], lex, 5));
}

ideal(K, V, order, F) =
{
  my(M = mpoly(K, V, order), G = buchberger(into(K, F), V, order), f = M.draw);
  gives(M, "groebner", [0, F], G);
  gives(M, "normal-form", [f, F], remainder(into(K, f), G, V, order));
}
{
  foreach(orders, order,
    foreach([[], [0], [0, 0], [0, 2*'x*'y - 1, 0], [3], ['x, 'x + 1], ['x^2, 'x^2, 'x*'y]], F, ideal(Q, ['x, 'y], order, F));
    foreach([Q, Zp(2), Zp(7), Zp("2^64-59"), galoisfields[2], numberfields[1]], K,
      for (k = 1, 2, ideal(K, ['x, 'y], order, vector(2, j, drawterms(K, ['x, 'y], 3, 2))));
      foreach([2, 3], n, ideal(K, ['x, 'y, 'z], order, vector(n, j, drawterms(K, ['x, 'y, 'z], 3, 1)))));
    foreach([Q, Zp(32003)], K,
      ideal(K, ['x, 'y, 'z, 't], order, ['x + 'y + 'z + 't, 'x*'y + 'y*'z + 'z*'t + 't*'x, 'x*'y*'z + 'y*'z*'t + 'z*'t*'x + 't*'x*'y, 'x*'y*'z*'t - 1]);
      ideal(K, ['x, 'y, 'z], order, ['x^2 + 'y + 'z - 1, 'x + 'y^2 + 'z - 1, 'x + 'y + 'z^2 - 1])));
}
