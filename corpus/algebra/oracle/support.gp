\\ Domains, and the writing of cases.

\\ A domain is its description, its one, a function that draws an element with plain representatives,
\\ a function that prints one, and whether that text is the library's.
D.name = D[1];
D.one = D[2];
D.draw = D[3]();
D.show = D[4];
D.same = D[5];

plain(v) = simplify(liftall(v));
joined(v, separator) = strjoin([Str(e) | e <- Vec(v)], separator);
pick(v) = v[1 + random(#v)];
signed(n) = random(2*n + 1) - n;
truth(c) = if (c, "true", "false");

\\ PARI's own text, except that a matrix of one row has no "Mat".
text(v) =
{
  if (type(v) == "t_MAT",
      if (!#v || !#v~, "[;]", Str("[", joined(vector(#v~, r, joined(apply(text, v[r,]), ", ")), "; "), "]")),
      type(v) == "t_VEC", Str("[", joined(apply(text, v), ", "), "]"),
      type(v) == "t_STR", v,
      type(v) == "t_SER", Str(liftall(v)),
      Str(plain(v)));
}

digest(s) = Str(#s, ",", lift(subst(Pol(Vec(Vecsmall(s))), 'x, Mod(256, 10^18 + 9))));

total = 0;
emit(name, operation, args, answer) = total++; print(name, "\t", operation, "\t", joined(apply(text, args), "\t"), "\t", answer);
printed(s) = if (#s > 160, Str("#", digest(s)), Str("=", s));
says(D, operation, args, s) = emit(D.name, operation, args, printed(Str(s)));
fails(D, operation, args, words) = emit(D.name, operation, args, Str("!", words));
gives(D, operation, args, v) = emit(D.name, operation, args, if (D.same, printed((D.show)(v)), Str("~", (D.show)(v))));

\\ Long operands are written dense(seed,bits,degree) and grid(seed,bits,rows,columns).
draws(seed, bits, n) =
{
  my(words = ceil(bits/32));
  vector(n, k, my(r = 0);
    for (w = 1, words, seed = (seed*6364136223846793005 + 1442695040888963407) % 2^64; r = r << 32 + seed >> 32);
    r >> (32*words - bits) - 2^(bits - 1));
}
dense(seed, bits, n) = Polrev(draws(seed, bits, n + 1));
grid(seed, bits, m, n) = my(v = draws(seed, bits, m*n)); matrix(m, n, r, c, v[(r - 1)*n + c]);
anydense(bits, n) = Str("dense(", random(1000), ",", bits, ",", n, ")");
anygrid(bits, m, n) = Str("grid(", random(1000), ",", bits, ",", m, ",", n, ")");
value(source) = eval(source);

\\ The element of D that v, or the text v, stands for; and its plain representative.
into(D, v) = if (type(v) == "t_STR", value(v), v) * D.one;
reduced(D, v) = plain(into(D, v));
nonzero(D) = my(v); until (into(D, v) != 0, v = D.draw); v;

Z = ["Z", 1, () -> signed(9), text, 1];
longZ = ["Z", 1, () -> pick([-1, 1]) * (2^pick([31, 62, 63, 64, 100]) + signed(2)), text, 1];
Q = ["Q", 1, () -> signed(9)/(1 + random(4)), text, 1];
gaussian = ["Gaussian", Mod(1, 'i^2 + 1), () -> signed(4) + signed(4)*'i, text, 1];

\\ The modulus is text, such as "2^64-59". Residues next to it are the likeliest to overflow.
residues(kind, modulus) =
{
  my(n = value(Str(modulus)));
  [Str(kind, ":", modulus), Mod(1, n), () -> if (n < 100 || !random(3), random(n), signed(4)), text, 1];
}
Zn(n) = residues("Zmodn", n);
Zp(p) = residues("Zmodp", p);

drawpoly(R, n, v = 'x) = sum(k = 0, n - 1, R.draw * v^k) + nonzero(R) * v^n;
over(R, word, draw) = [Str(R.name, " ", word), R.one, draw, R.show, R.same];
byvalue(D) = D[5] = 0; D;
poly(R, v = 'x, n = 4) = over(R, Str("Poly:", v), () -> drawpoly(R, random(n + 1), v));
fractions(R) = byvalue(over(R, "Fraction", () -> R.draw / nonzero(R)));
adjoin(R, modulus, kind = "Extension") =
{
  my(m = value(modulus), v = variable(m));
  my(D = over(R, Str(kind, ":", v, ":", modulus), () -> sum(k = 0, poldegree(m) - 1, R.draw * v^k)));
  D[2] = Mod(R.one, m * R.one);
  D;
}

wideprimes = ["2^31-1", "2^32+15", "2^61-1", "2^63-25", "2^63+29", "2^64-59", "2^64+13", "2^127-1"];
composites = [4, 6, 72, "2^32", "2^63-1", "2^63", "2^64-1", "2^64", "2^64+1"];
primefields = apply(Zp, concat([2, 3, 7], wideprimes));
galoisfields = [adjoin(Zp(2), "a^3+a+1"), adjoin(Zp(3), "a^2+1"), adjoin(Zp("2^64-59"), "a^2-2")];
numberfields = [adjoin(Q, "a^2+1"), adjoin(Q, "a^3-2"), adjoin(Q, "2*a^2-a+3")];
fields = concat([[Q], primefields, galoisfields, numberfields]);
functionfields = [fractions(poly(Z, 'y, 1)), fractions(poly(Zp(5), 'y, 1))];
\\ Rings that are no fields. PARI computes over their plain representatives, and the result is reduced.
{
  otherrings = concat(apply(Zn, composites),
    [Z, longZ, gaussian, poly(Z, 'y, 1), poly(Zn(4), 'y, 1), adjoin(Z, "a^2+5"), adjoin(Zn(6), "a^2", "PolyMod")]);
}
