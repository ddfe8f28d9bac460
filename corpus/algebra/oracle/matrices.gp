\\ Matrices.

matrices(R, m, n) = over(R, Str("Matrix:", m, ":", n), () -> matrix(m, n, r, c, R.draw));
shaped(R, A) = matrices(R, #A~, #A);

\\ The inverse of a unit, or 0 for anything else.
reciprocal(R, d) =
{
  my(u = iferr(1/into(R, d), E, 0));
  if (R.name == "Z" || R.name == "Gaussian", if (denominator(content(plain(u))) == 1, u, 0), u);
}

square(R, n, source) =
{
  my(M = matrices(R, n, n), A = reduced(R, source), d = matdet(A));
  gives(M, "determinant", [source], into(R, d));
  gives(M, "characteristic-polynomial", [source], into(R, charpoly(A)));
  if (R.same && #strsplit(R.name, " ") > 1 && !setsearch(Set([K.name | K <- fields]), R.name), return);
  my(u = reciprocal(R, d));
  if (u == 0, fails(M, "inverse", [source], "no inverse"), gives(M, "inverse", [source], into(R, matadjoint(A)) * u));
}

unimodular(R, n) = matrix(n, n, r, c, if (r > c, R.draw, r == c)) * matrix(n, n, r, c, if (r < c, R.draw, r == c));

{
  foreach(concat([fields, functionfields, otherrings]), R,
    my(n = 2 + R.same, M = matrices(R, 2, 3), A = M.draw, B = matrices(R, 3, 2).draw, U = into(R, unimodular(R, n)));
    gives(M, "product", [A, 2, B], into(R, A*B));
    square(R, n, matrices(R, n, n).draw);
    gives(matrices(R, n, n), "inverse", [U], into(R, matadjoint(plain(U)))));
  foreach([Z, Q, Zn(6)], R,
    my(A = matrices(R, 1, 3).draw, B = matrices(R, 3, 3).draw);
    gives(shaped(R, A), "transpose", [A], A~);
    gives(shaped(R, B), "trace", [B], into(R, trace(B)));
    gives(shaped(R, B), "^", [B, 9], into(R, B^9));
    square(R, 1, Mat(R.draw)));
}

\\ No entry is a unit, yet the determinant may be.
{
  foreach([[6, 2, 3], [72, 8, 9], ["2^64-1", 3, 5], ["2^64+1", 274177, 67280421310721]], row, for (n = 2, 4,
    square(Zn(row[1]), n, matrix(n, n, r, c, if (r == c, row[2], (r + 1 - c) % n == 0, row[3], row[2]*row[3]*signed(2))))));
  square(Z, 2, [2, 3; 3, 5]);
  square(Z, 3, [0, 0, 1; 0, 1, 0; 1, 0, 0]);
  foreach(["determinant", "inverse"], operation, says(matrices(Zn(1), 2, 2), operation, [[1, 2; 3, 4]], if (operation == "inverse", "[0, 0; 0, 0]", 0)));
}

\\ No rows, or no columns.
{
  foreach([Z, Q, Zp(7), Zn(6), Zn(1), poly(Z, 'y)], R,
    my(M = matrices(R, 0, 0));
    gives(M, "determinant", [[;]], into(R, matdet([;])));
    gives(M, "characteristic-polynomial", [[;]], into(R, charpoly([;])));
    gives(M, "inverse", [[;]], [;]^-1);
    gives(matrices(R, 2, 0), "product", [[;], 3, [;]], matrix(2, 3));
    gives(matrices(R, 0, 2), "transpose", [[;]], [;]);
    gives(matrices(R, 0, 2), "solve", [[;], 1, [;]], matrix(2, 1));
    says(matrices(R, 2, 0), "solvable?", [[;], 1, [0; 0]], "true");
    says(matrices(R, 2, 0), "solvable?", [[;], 1, [0; 1]], truth(into(R, 1) == 0)));
  foreach([Z, Q, Zp(7)], R,
    foreach([[0, 0], [0, 2], [2, 0]], shape,
      my(M = matrices(R, shape[1], shape[2]));
      says(M, "rank", [[;]], 0);
      gives(M, "null-space", [[;]], [Mat(v) | v <- Vec(matid(shape[2]))])));
}

\\ PARI's kernel, in the basis that is the identity at the columns that depend on earlier ones.
kernel(R, A) =
{
  my(K = matker(A), free = [c | c <- [1..#A], matrank(A[,1..c]) == matrank(A[,1..c - 1])]);
  if (!#K, return([]));
  [Mat(if (R.name == "Z", v / content(v), v)) | v <- Vec(K / vecextract(K, free, [1..#K]))];
}
solvablemod(A, n, C) = C == 0 || type(matsolvemod(A, n, C[,1])) == "t_COL";
systems(R, A) =
{
  my(M = shaped(R, A), B = into(R, A), m = #A~);
  says(M, "rank", [A], matrank(B));
  gives(M, "null-space", [A], kernel(R, B));
  foreach([A * matrices(R, #A, 1).draw, matrices(R, m, 1).draw], C,
    says(M, "solvable?", [A, 1, into(R, C)],
         truth(if (R.name == "Z", solvablemod(A, 0, C), matrank(concat(B, into(R, C))) == matrank(B)))));
}
{
  foreach(concat([Z, Z, Z, Z], fields), R,
    my(m = 2 + random(3), n = 2 + random(3), r = 1 + random(min(m, n)));
    systems(R, reduced(R, matrices(R, m, r).draw * matrices(R, r, n).draw)));
  foreach([Z, Q, Zp(2)], R, systems(R, matrix(2, 3)));
  foreach(concat(fields, functionfields), K,
    my(A = matrices(K, 2, 2).draw, B = matrices(K, 2, 2).draw);
    if (matdet(into(K, A)) != 0, gives(shaped(K, A), "solve", [A, 2, B], matsolve(into(K, A), into(K, B)))));
  fails(matrices(Q, 2, 2), "solve", [[1, 2; 2, 4], 1, [1; 1]], "no solution");
  fails(matrices(Z, 1, 2), "solve", [Mat([2, 4]), 1, Mat(1)], "no solution");
  foreach(composites, m, for (k = 2, 3,
    my(R = Zn(m), n = R.one.mod, A = matrices(Z, k, 5 - k).draw * factor(n)[1, 1]^random(2), C = matrices(Z, k, 1).draw);
    says(shaped(R, A), "solvable?", [A, 1, C], truth(solvablemod(A, n, C)))));
}

\\ From 16 rows, work over the integers is done modulo primes.
{
  foreach([15, 16, 24], n,
    foreach([[Z, 3], [Z, 70], [Q, 8], [Zp(2), 4], [Zp("2^63-25"), 64], [Zp("2^64-59"), 64], [Zn("2^64"), 64]], row,
      if (n < 24 || row[2] < 5, square(row[1], n, anygrid(row[2], n, n))));
    foreach([Z, Q], R,
      my(source = anygrid(20, n, n + 2), A = value(source), thin = Str(anygrid(5, n, n), "*", text(matdiagonal(vector(n, k, k % 5)))));
      gives(shaped(R, A), "null-space", [source], kernel(R, A));
      if (n < 24,
        says(matrices(R, n, n), "rank", [thin], matrank(value(thin)));
        gives(matrices(R, n, n), "determinant", [thin], matdet(value(thin))))));
  \\ The first prime divides every entry, or the determinant.
  my(p = nextprime(2^61));
  foreach([Str(p, "*", anygrid(4, 16, 16)), Str(anygrid(4, 16, 16), "*", text(matdiagonal(vector(16, k, if (k == 3, p, 1)))))], source,
    gives(matrices(Z, 16, 16), "determinant", [source], matdet(value(source)));
    says(matrices(Z, 16, 16), "rank", [source], matrank(value(source))));
  my(A = anygrid(30, 60, 60), B = anygrid(64, 60, 1));
  gives(matrices(Z, 60, 60), "determinant", [A], matdet(value(A)));
  gives(matrices(Z, 60, 60), "product", [A, 1, B], value(A) * value(B));
  gives(matrices(Q, 60, 60), "solve", [A, 1, B], matsolve(value(A), value(B)));
}

\\ Entries that do not commute: PARI has a matrix of blocks as the larger matrix that they spell.
blocks(A) = matrix(2, 2, r, c, A[2*r - 1..2*r, 2*c - 1..2*c]);
{
  foreach([Z, Q, Zn(6)], R, for (k = 1, 2,
    my(M = matrices(matrices(R, 2, 2), 2, 2), A = matrices(R, 4, 4).draw, U = unimodular(R, 4));
    gives(M, "*", [blocks(A), blocks(U)], blocks(into(R, A*U)));
    gives(M, "inverse", [blocks(U)], blocks(into(R, U^-1)))));
}
