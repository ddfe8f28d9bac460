\\ Arithmetic in every commutative domain, and what is special to numbers.

arithmetic(D) =
{
  my(u = D.draw, v = D.draw, n = random(4), source = Str("-(", u, ")^2*(", v, " - 3) + 2^3"));
  gives(D, "+", [u, v], into(D, u) + into(D, v));
  gives(D, "-", [u, v], into(D, u) - into(D, v));
  gives(D, "*", [u, v], into(D, u) * into(D, v));
  gives(D, "^", [u, n], into(D, u^n));
  gives(D, "show", [source], into(D, source));
}
foreach(concat([fields, functionfields, otherrings, [Zn(1)]]), D, arithmetic(D));

{
  my(towers = [adjoin(adjoin(Q, "b^2-2"), "a^2-b"), adjoin(adjoin(Zp(2), "b^2+b+1"), "a^2+a+b")]);
  foreach(concat([fields, functionfields, towers]), K,
    my(u = K.draw, v = nonzero(K));
    gives(K, "inverse", [v], 1/into(K, v));
    gives(K, "exact-quotient", [u, v], into(K, u)/into(K, v));
    gives(K, "^", [v, -3], into(K, v)^-3);
    fails(K, "inverse", [0], "no inverse");
    fails(K, "exact-quotient", [v, 0], "division by zero"));
}

{
  foreach(concat([1], composites), m,
    my(D = Zn(m), n = D.one.mod, p = if (n > 1, factor(n)[1, 1], 1));
    foreach([0, -1, p, random(n), random(n)], u,
      says(D, "unit?", [u], truth(gcd(u, n) == 1));
      if (gcd(u, n) == 1, gives(D, "inverse", [u], Mod(u, n)^-1), fails(D, "inverse", [u], "no inverse")));
    foreach([1, p*random(n)], u, says(D, "divides?", [p, u], truth(u % p == 0)));
    gives(D, "^", [-3, "2^70 + 1"], Mod(-3, n)^(2^70 + 1));
    says(D, "characteristic", [0], n));
  foreach(concat([[1, 2, 561], composites, wideprimes]), m,
    says(Zn(m), "field?", [0], truth(isprime(value(Str(m))))));
  foreach([1, 91, "2^64+1", 3825123056546413051], m, fails(Zp(m), "show", [0], "not prime"));
}

{
  foreach(concat(galoisfields, numberfields), K,
    my(u = K.draw, m = K.one.mod / pollead(K.one.mod), one = polcoef(lift(K.one), 0, 'a));
    gives(K, "norm", [u], polresultant(plain(m), u, 'a) * one);
    gives(K, "characteristic-polynomial", [u], polresultant(plain(m), 'x - u, 'a) * one));
  foreach(galoisfields, K, says(K, "cardinality", [0], characteristic(K.one)^poldegree(K.one.mod)));
  foreach([Q, Zp(2), Zp(3), Zp(5)], K, foreach(["a^2+1", "a^4+4", "a^3-a+1"], m,
    my(prime = polisirreducible(into(K, m)));
    says(adjoin(K, m, "PolyMod"), "field?", [0], truth(prime));
    if (!prime, fails(adjoin(K, m), "show", [0], "not irreducible"))));
  foreach(["a - 1", "a + 2", "3*a + 7", "0"], u,
    my(D = adjoin(Z, "a^2-2"));
    if (abs(norm(into(D, u))) == 1, gives(D, "inverse", [u], 1/into(D, u)), fails(D, "inverse", [u], "no inverse")));
}

{
  my(edges = [0, 1, -6, 15, -2^63, 2^64]);
  foreach(edges, u, foreach(edges, v,
    gives(Z, "gcd", [u, v], gcd(u, v));
    if (!v, fails(Z, "exact-quotient", [u, v], "division by zero"),
        u % v, fails(Z, "exact-quotient", [u, v], "not exact"),
        gives(Z, "exact-quotient", [u, v], u/v))));
  for (k = 1, 8,
    my(u = longZ.draw, v = pick([-1, 1]) * (2 + random(2^(10*k))), q = truncate(u/v), r = Q.draw, s = Q.draw);
    gives(Z, "quorem", [u, v], [q, u - q*v]);
    gives(Z, "lcm", [u, v], lcm(u, v));
    gives(Z, "eeuclid", [u, v], gcdext(u, v));
    says(Q, "<", [r, s], truth(r < s)));
  for (k = 1, 16,
    my(m = 1 + random(4^k), n = 1 + random(6^k), u = signed(9^k), v = u + if (k % 2, signed(9), 60*signed(99)));
    my(r = iferr(chinese(Mod(u, m), Mod(v, n)), E, 0), args = [u, v, [m, n]]);
    if (type(r) == "t_INT", fails(Z, "chinese-remainder", args, "contradict"),
        gives(Z, "chinese-remainder", args, [lift(r), r.mod])));
}

\\ The text of a constant times powers, given the text of each base.
product(constant, bases, exponents) =
{
  my(s = joined(vector(#bases, k, if (exponents[k] > 1, Str(bases[k], "^", exponents[k]), bases[k])), "*"));
  if (!#bases, constant, constant == "1", s, constant == "-1", Str("-", s), Str(bracketed(constant), "*", s));
}
bracketed(s) = if (#strsplit(s, " ") > 1, Str("(", s, ")"), s);

\\ The first row has Carmichael numbers, strong pseudoprimes to many bases, and squares of Wieferich primes.
{
  foreach([561, 2047, 3215031751, 3825123056546413051, 318665857834031151167461, 3317044064679887385961981, 1093^2, 3511^2,
           -7, 0, 1, 2, 37, 41^2, 2^64 - 59, 2^64 - 1, 2^64 + 13, (2^61 - 1)^2, 2^89 - 1, 2^128 + 1, 2^521 - 1], n,
    says(Z, "prime?", [n], truth(isprime(n))));
  foreach([-5, 2, 2^32 - 5, 2^63 - 25, 2^64 - 59, 10^40], n, gives(Z, "next-prime", [n], nextprime(n + 1)));
  says(Z, "factor", [0], 0);
  foreach(concat([1, -1, -2^63, 4093*4099, 4099^2, 4099^3*4111^2, 2^64 - 1, 2^64 + 1, (2^61 - 1)^3, 30!,
                  (2^32 - 5)*(2^32 - 17), (2^32 + 15)*(2^89 - 1), 3825123056546413051],
                 vector(12, k, signed(2^(6*k)))), n,
    my(F = factor(abs(n)));
    says(Z, "factor", [n], product(Str(sign(n)), F[,1], F[,2])));
}

\\ Lists, and tables with integer keys.
{
  foreach([Z, longZ, Q], R, foreach([0, 1, 7, 33], n,
    my(L = over(R, "List", 0), u = vector(if (R[3] == longZ[3], n % 5, n), k, R.draw), v = vector(2, k, R.draw));
    gives(L, "sort", [u], vecsort(u));
    gives(L, "reverse", [u], Vecrev(u));
    gives(L, "append", [u, v], concat(u, v))));
  my(T = over(Q, "Table", 0), rows = (M -> if (#M, vecsort(Mat(M)~, 1)~, [;])));
  foreach([0, 1, 2, 5, 12, 20], n,
    my(M = Map(), key = signed(n), v = Q.draw);
    for (k = 1, n, mapput(M, signed(n), Q.draw));
    my(before = rows(M));
    says(T, "contains?", [before, key], truth(mapisdefined(M, key)));
    mapput(M, key, v);
    gives(T, "insert", [before, key, v], rows(M));
    mapdelete(M, key);
    gives(T, "remove", [before, key], rows(M)));
}
