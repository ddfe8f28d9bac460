\\ Polynomials in one variable.

degree(f) = if (f == 0, -1, poldegree(f, 'x));
lead(f) = pollead(f, 'x);

\\ The leading coefficient of the leading coefficient, and so on down to a number.
innermost(f) = f = simplify(f); while (type(f) == "t_POL", f = simplify(pollead(f))); f;
integral(R) = strsplit(R.name, " ")[1] == "Z" && R.same;
unitpart(R, f) = if (f == 0, 1, integral(R), sign(innermost(f)), R.same, innermost(f), lead(f));
normal(R, f) = f / unitpart(R, f);
commondivisor(R, f, g) = normal(R, if (f == 0, g, g == 0, f, gcd(Pol(f, 'x), Pol(g, 'x))));

\\ Over any commutative ring.
{
  foreach(concat([fields, functionfields, otherrings]), R,
    my(P = poly(R), small = if (R.same, 4, 2), draw = (n -> reduced(R, drawpoly(R, n))));
    my(f = draw(small + random(2)), g = draw(1 + random(small - 1)), c = R.draw, m = 'x^2 + draw(1));
    gives(P, "*", [f, g], into(R, f*g));
    gives(P, "derivative", [f], into(R, deriv(f, 'x)));
    gives(P, "evaluate", [f, c], into(R, subst(f, 'x, c)));
    gives(P, "compose", [g, m], into(R, subst(g, 'x, m)));
    gives(P, "quorem", [f, m], into(R, divrem(f, m, 'x)~));
    gives(P, "pseudo-quorem", [f, g], into(R, divrem(lead(g)^(degree(f) - degree(g) + 1) * f, g, 'x)~));
    gives(P, "exact-quotient", [into(R, f*m), m], into(R, f));
    fails(P, "exact-quotient", [into(R, f*m + 1), m], "not exact");
    gives(P, "discriminant", [f], into(R, poldisc(f, 'x)));
    \\ Two odd degrees make the sign depend on the order.
    foreach([[f, g], [draw(1), draw(3)], [draw(3), draw(1)]], pair,
      gives(P, "resultant", pair, into(R, polresultant(pair[1], pair[2], 'x)))));
}

\\ Zero and constant arguments.
{
  foreach([Z, Q, Zp(7), Zn(12), poly(Z, 'y)], R,
    my(P = poly(R), edges = [0, 1, -6, -4*'x - 2, 2*'x^3]);
    foreach(edges, f,
      my(u = reduced(R, f));
      gives(P, "discriminant", [f], into(R, poldisc(Pol(u, 'x))));
      fails(P, "quorem", [f, 0], "division by zero");
      foreach(edges, g,
        gives(P, "resultant", [f, g], into(R, polresultant(u, reduced(R, g), 'x)));
        if (R.name != "Zmodn:12", gives(P, "gcd", [f, g], commondivisor(R, into(R, f), into(R, g)))))));
  foreach(["+", "*", "compose", "resultant", "exact-quotient"], operation, says(poly(Zn(1)), operation, ["x + 1", "x^2"], 0));
  says(poly(Zn(1)), "inverse", ["x"], 0);
  fails(poly(Z), "quorem", ["x^2", "2*x + 1"], "not exact");
  fails(poly(Z), "exact-quotient", ["x + 1", 2], "not exact");
  fails(poly(Z), "inverse", [2], "no inverse");
  fails(poly(Q), "inverse", ["x"], "no inverse");
}

\\ Zero divisors: leading terms that vanish, and units of positive degree.
{
  foreach([[4, 2], [72, 6], ["2^64", 2^16]], pair,
    my(R = Zn(pair[1]), P = poly(R), nilpotent = pair[2] * 'x * drawpoly(Z, 2), f = drawpoly(Z, 3));
    gives(P, "*", [nilpotent + 1, nilpotent + 'x], into(R, (nilpotent + 1) * (nilpotent + 'x)));
    gives(P, "inverse", [1 - nilpotent], into(R, sum(k = 0, 4, nilpotent^k)));
    gives(P, "exact-quotient", [into(R, f*(1 - nilpotent)), 1 - nilpotent], into(R, f));
    fails(P, "inverse", [1 + 'x + nilpotent], "no inverse"));
  fails(poly(Zn(6)), "inverse", ["2*x + 1"], "no inverse");
}

\\ Divisors with few units among their coefficients. Whether a quotient exists is a linear system.
{
  foreach([[4, [2]], [6, [2, 3]], [72, [2, 3, 4, 6]], [210, [6, 10, 35]], ["2^64-1", [3, 5, 641]], ["2^64", [2^20, 2^63]]], row, for (k = 1, 5,
    my(R = Zn(row[1]), n = R.one.mod, g = reduced(R, Pol(vector(3, j, signed(3) * if (random(4), pick(row[2]), 1)))));
    my(f = reduced(R, g * drawpoly(Z, 2) + if (k > 2, pick(row[2]) * 'x^random(3))), width = 5 + 2*vecmax(factor(n)[,2]));
    my(multiples = Mat(vector(width, j, Colrev(g * 'x^(j - 1), width + 2))), target = Colrev(f, width + 2));
    says(poly(R), "divides?", [g, f], truth(f == 0 || type(matsolvemod(multiples, n, target)) == "t_COL"))));
}

\\ Greatest common divisors.
{
  foreach(concat([fields, functionfields, [Z, Z, longZ, poly(Z, 'y, 1), poly(Q, 'y, 1), poly(Zp(3), 'y, 1)]]), R,
    for (k = 0, 1,
      my(c = drawpoly(R, k + R.same), f = into(R, c * drawpoly(R, 2)), g = into(R, c * drawpoly(R, 1 + k)));
      gives(poly(R), "gcd", [f, g], commondivisor(R, f, g))));
  foreach(concat(fields, functionfields), K,
    my(P = poly(K), c = drawpoly(K, random(2)), f = into(K, c * drawpoly(K, 2)), g = into(K, c * drawpoly(K, 1 + K.same)));
    my(bezout = gcdext(f, g));
    gives(P, "quorem", [f, g], divrem(f, g, 'x)~);
    gives(P, "eeuclid", [f, g], bezout / lead(bezout[3])));
  foreach([Q, Zp(7)], K, foreach([[0, 0], [0, 2*'x], [2*'x, 0], [3, 'x], ['x, 3]], pair,
    my(f = into(K, pair[1]), g = into(K, pair[2]), d = commondivisor(K, f, g));
    gives(poly(K), "eeuclid", pair, if (d == 0, [1, 0, 0], g != 0 && degree(d) == degree(g), [0, d/g, d], [d/f, 0, d]))));
  foreach([Z, Z, longZ, poly(Z, 'y, 1)], R,
    my(f = nonzero(R) * drawpoly(R, 3), c = normal(R, gcd(Vec(f))));
    gives(poly(R), "content", [f], c);
    gives(poly(R), "primitive-part", [f], f/c));
  \\ A ring with no unit-part has gcds only up to a unit.
  for (k = 1, 6,
    my(R = gaussian, c = nonzero(R) * drawpoly(R, k % 3), f = 'x^2 + drawpoly(R, 1), g = f * drawpoly(R, 1) + 1);
    says(poly(R), "gcd-is?", into(R, [c*f, c*g, c]), "true"));
  \\ The first primes that a modular gcd tries divide a leading coefficient or a resultant here.
  my(p = nextprime(2^61), q = nextprime(p + 1));
  foreach([[p*'x + 1, 'x + 1, 'x - 1], ['x + 1, 'x, 'x + p], ['x + p*q, 'x + 2, 'x + 2 + q], [1, 'x^2, 'x^2 + p*q]], v,
    gives(poly(Z), "gcd", [v[1]*v[2], v[1]*v[3]], gcd(v[1]*v[2], v[1]*v[3])));
}

{
  foreach(concat([Q, Zp(7), Zp("2^64-59")], numberfields), K, foreach([0, 1, 5], n,
    my(points = vector(n, k, k - 2), images = vector(n, k, K.draw));
    gives(poly(K), "interpolate", [0, points, images], polinterpolate(into(K, points), into(K, images)))));
  fails(poly(Z), "interpolate", [0, [0, 2], [0, 1]], "not exact");
  fails(poly(Zp(7)), "interpolate", [0, [1, 8], [0, 1]], "repeated");
}

\\ Factors are listed by degree, and then by coefficients from the top.
rank(c) = if (type(c) == "t_POL", concat(poldegree(c), Vec(c)), [0, c]);
sortkey(f) = concat([degree(f)], [rank(simplify(c)) | c <- Vec(plain(f))]);
factortext(f, F) =
{
  my(order = vecsort([sortkey(g) | g <- Vec(F[,1])], lex, 1));
  product(text(f / prod(k = 1, #F~, F[k, 1]^F[k, 2])),
          [bracketed(text(F[k, 1])) | k <- Vec(order)], [F[k, 2] | k <- Vec(order)]);
}

factoring(R, source) =
{
  my(f = simplify(into(R, source)), F = if (degree(f) > 0, factor(f), matrix(0, 2)));
  F[,1] = [normal(R, g) | g <- Vec(F[,1])]~;
  my(counts = Set(F[,2]), S = matrix(#counts, 2));
  for (k = 1, #counts, S[k,] = [prod(j = 1, #F~, if (F[j, 2] == counts[k], F[j, 1], 1)), counts[k]]);
  says(poly(R), "factor", [source], factortext(f, F));
  if (degree(f) < 60, says(poly(R), "square-free", [source], factortext(f, S)));
  if (degree(f) < 5, says(poly(R), "irreducible?", [source], truth(vecsum(F[,2]) == 1)));
}
drawpowers(R, exponents) = joined([Str("(", drawpoly(R, 1 + random(2)), ")^", n) | n <- exponents], "*");

{
  foreach(concat(fields[^#fields], [Z, Z, Z, longZ]), R,
    factoring(R, drawpowers(R, [1, 1, 2]));
    factoring(R, Str(drawpoly(R, 4))));
  foreach([Z, Q, Zp(5), galoisfields[1]], R, foreach(["0", "1", "-1", "-3", "-x", "3*x^4"], f, factoring(R, f)));
  \\ Powers of the characteristic, alone and with other multiplicities.
  foreach([Zp(2), Zp(3), Zp(5), galoisfields[1], galoisfields[2]], K,
    my(p = characteristic(K.one));
    foreach([[p], [p^2], [p, p + 1], [1, p - 1, 2*p], [p^2 + 1, p]], exponents, factoring(K, drawpowers(K, exponents)));
    factoring(K, Str("x^", p^2, " - x")));
  foreach(numberfields[1..2], K, foreach(["x^4 + 1", "x^6 - 4", "x^2 - a^2"], f, factoring(K, f)));
  \\ Many factors modulo every prime: subsets are enough for the first two, and the others need a lattice.
  my(s = 'x);
  foreach([2, 3, 5, 7, 11], p,
    s = polresultant(subst(s, 'x, 'x - 'y), 'y^2 - p, 'y);
    if (p > 3, factoring(Z, Str(subst(s, 'x, 'x + 1)))); if (p == 7, factoring(Z, Str("(", s, ")*(", subst(s, 'x, 2*'x - 1), ")"))));
  foreach(["x^60 - 1", "x^105 + 1", "(x + 1)^48 - 1", "64*x^12 - 729", "x^8 + 4*(x + 1)^8"], f, factoring(Z, f));
  foreach([[3, 30], [40, 12], [200, 5]], size,
    factoring(Z, joined(vector(3, k, anydense(size[1], size[2])), "*")));
  foreach([[2, 300], [3, 129], [1000003, 33], [1000003, 257], ["2^61-1", 70], ["2^64-59", 20]], size,
    factoring(Zp(size[1]), anydense(70, size[2])));
  factoring(Zp(257), "x^256 - 1");
  factoring(galoisfields[1], "x^63 - 1");
}

\\ Over F_p[y], a polynomial in x^p need not be a power. These are irreducible, being linear in y.
{
  foreach([2, 3], p, foreach([poly(Zp(p), 'y), fractions(poly(Zp(p), 'y)), over(Zp(p), "MPoly:z,y:lex", 0)], R,
    foreach([[1, 0, 0], [0, p, 0], [p, 1, p + 1], [2, p^2, 1], [p + 1, p, 2*p]], counts,
      my(primes = ['x^p + 'y, 'x + 'y, 'x^(2*p) + 'y*'x^p + 1], used = [k | k <- [1..3], counts[k]]);
      my(F = Mat([[primes[k] * R.one, counts[k]]~ | k <- used])~, f = factorback(F));
      says(poly(R), "square-free", [f], factortext(f, F)))));
}

\\ Sizes on both sides of each change of algorithm.
longproduct(R, f, g) = gives(poly(R), "*", [f, g], into(R, f) * into(R, g));
{
  foreach([[2, [2, 3, 11, 12, 1500]], [65537, [11, 12, 600, 700]], ["2^27+29", [250, 330, 1030]], ["2^31-1", [3, 4, 120, 121, 1025]],
           ["2^61-1", [120, 180, 181, 513]], ["2^63-1", [3, 180, 181]], ["2^63", [4, 5, 100]], ["2^64-59", [4, 5, 100]]], row,
    my(R = Zn(row[1]));
    foreach(row[2], n,
      longproduct(R, anydense(70, n - 1), anydense(70, n + random(n)));
      \\ With every coefficient -1, the sums are as large as they can be.
      my(full = Str("(1 - x^", n, ")/(x - 1)"));
      gives(poly(R), "^", [full, 2], into(R, full)^2)));
  foreach([3, 27, 28, 63, 64, 65, 300], bits, foreach([4, 5, 39, 40, 130], n,
    longproduct(Z, anydense(bits, n - 1), anydense(bits, n + random(9)))));
  foreach([90, 110], n,
    my(f = Str(anydense(1000, n), "*", anydense(1000, n)));
    gives(poly(Z), "evaluate", [f, 3], subst(value(f), 'x, 3)));
  longproduct(Z, anydense(2000, 6), anydense(2, 200));
  longproduct(Q, Str(anydense(20, 50), "/6 + 1/7"), Str(anydense(20, 60), "/35"));
  foreach([gaussian, galoisfields[2], poly(Z, 'y)], R, foreach([[22, 22], [23, 23], [24, 70], [49, 48]], n,
    my(c = Str("(", nonzero(R), ")*"));
    longproduct(R, Str(c, anydense(4, n[1]), " + 1"), Str(c, anydense(4, n[2]), " - x"))));

  foreach([[2, 119], [2, 121], ["2^31-1", 409], ["2^31-1", 411], ["2^63-25", 735], ["2^64", 31], ["2^64", 33]], row,
    my(R = Zn(row[1]), f = anydense(70, 2*row[2] + 9), g = Str("x^", row[2], " + ", anydense(70, row[2] - 1)));
    gives(poly(R), "quorem", [f, g], divrem(into(R, f), into(R, g))~));
  foreach([7, 8, 60], n, foreach([4, 200], bits,
    my(f = anydense(bits, n), g = anydense(bits, n));
    gives(poly(Z), "exact-quotient", [Str(f, "*", g), g], value(f));
    fails(poly(Z), "exact-quotient", [Str(f, "*", g, " + x^3"), g], "not exact")));
  gives(poly(Z), "exact-quotient", ["(x^20 - 1)^30", "(x - 1)^30"], (('x^20 - 1)/('x - 1))^30);

  foreach([[Z, 8, 20], [Z, 130, 60], [Q, 30, 30], [Zp(3), 9, 590], [Zp(3), 9, 800], [Zp("2^64-59"), 70, 150], [Zp("2^64-59"), 70, 170]], row,
    my([R, bits, n] = row, c = anydense(bits, n), f = Str(c, "*", anydense(bits, n + 1)), g = Str(c, "*", anydense(bits, n)));
    gives(poly(R), "gcd", [f, g], commondivisor(R, into(R, f), into(R, g))));
  foreach([Z, Q, Zn(72), Zp("2^63+29")], R, foreach([[11, 13], [13, 13], [12, 17], [17, 13]], n,
    my(f = anydense(40, n[1]), g = anydense(40, n[2]));
    gives(poly(R), "resultant", [f, g], into(R, polresultant(reduced(R, f), reduced(R, g))));
    gives(poly(R), "discriminant", [f], into(R, poldisc(reduced(R, f))))));
  foreach([Z, Zn("2^64")], R,
    my(f = anydense(9, 37), g = anydense(9, 5));
    gives(poly(R), "compose", [f, g], into(R, subst(value(f), 'x, value(g)))));
}

\\ Fractions of polynomials.
{
  for (k = 1, 8,
    my(R = poly(Z, 'x, 2), K = fractions(R), c = nonzero(R), u = nonzero(R), v = nonzero(R), source = Str("(", c*u, ")/(", c*v, ")"));
    gives(K, "derivative", [source], deriv(u/v, 'x));
    says(K, "denominator", [source], text(normal(Z, v / gcd(u, v)))));
}

\\ Coefficients that do not commute. PARI has a polynomial of matrices as a matrix of polynomials.
matrixcoefficient(F, k) = apply(e -> polcoef(e, k, 'x), F);
matrixdegree(F) = vecmax(apply(degree, plain(F)));
matrixpolytext(F) = joined(concat([0], vector(matrixdegree(F) + 1, k, Str(text(matrixcoefficient(F, k - 1)), "*x^", k - 1))), " + ");
{
  foreach([Z, Q, Zn(6)], R, foreach([1, 2, 3, 24], n,
    my(P = byvalue(poly(over(R, "Matrix:2:2", 0))), draw = (n -> matrix(2, 2, r, c, drawpoly(R, n))));
    my(F = draw(n), G = draw(n - 1) + [2, 1; 1, 1]*'x^n, H = draw(n - 1), C = draw(0), s = (F -> matrixpolytext(into(R, F))));
    if (n > 3 && R.name == "Q", next);
    gives(P, "*", [s(F), s(G)], s(F*G));
    if (n > 3, next);
    gives(P, "quorem", [s(F*G + H), s(G)], [s(F), s(H)]);
    gives(P, "exact-quotient", [s(F*G), s(G)], s(F));
    gives(P, "evaluate", [s(F), C], into(R, sum(k = 0, n, matrixcoefficient(F, k) * C^k)));
    gives(P, "compose", [s(F), s(H)], s(sum(k = 0, n, matrixcoefficient(F, k) * H^k)))));
}
