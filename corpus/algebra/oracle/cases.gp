\\ Draws the cases and answers them with PARI/GP. With version 2.15, in this directory:
\\
\\     gp -q -f -s 1G cases.gp > cases.txt
\\
\\ A line has, between tabs, a domain, an operation, its arguments and the answer. The last line counts
\\ the others. An answer's first character says how to compare it:
\\
\\     =  the printed form
\\     #  a digest of the printed form, which is long
\\     ~  the value, where PARI normalises a fraction or orders its text in another way
\\     !  words that the error must have

default(recover, 0);  \\ Stop at an error.
setrand(1);
[x, y, z, t, a, b, i];  \\ The priority of the variables: the outer levels of a tower come first.

\r support.gp
\r numbers.gp
\r polynomials.gp
\r multivariate.gp
\r matrices.gp
\r series.gp
\r towers.gp

print(total, " cases");
quit
