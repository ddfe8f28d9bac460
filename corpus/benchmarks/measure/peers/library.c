/* The six library jobs for FLINT, with the arguments and output of ../../library. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

static long long span, mean; /* nanoseconds */

static long long now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

/* Runs the statements again and again for the span, and notes their mean time. */
#define TIMED(...) do { \
	long long start = now(), calls = 0; \
	do { __VA_ARGS__; calls++; } while (now() - start < span); \
	mean = (now() - start) / calls; \
} while (0)

static uint64_t draw(void) {
	static uint64_t state = 1;
	return state = state * 6364136223846793005u + 1442695040888963407u;
}

static void modular_product(fmpz_t checksum, slong n) {
	const ulong p = 2147483647;
	nmod_poly_t f[3];
	for (int k = 0; k < 3; k++)
		nmod_poly_init(f[k], p);
	for (int k = 0; k < 2; k++)
		for (slong i = 0; i <= n; i++)
			nmod_poly_set_coeff_ui(f[k], i, draw() % p);
	TIMED(nmod_poly_mul(f[2], f[0], f[1]));
	fmpz_set_ui(checksum, nmod_poly_evaluate_nmod(f[2], 3));
}

static void integer_gcd(fmpz_t checksum, slong n) {
	fmpz_poly_t f[3];
	for (int k = 0; k < 3; k++) {
		fmpz_poly_init(f[k]);
		for (slong i = 0; i <= n; i++)
			fmpz_poly_set_coeff_si(f[k], i, (int64_t)(draw() - (UINT64_C(1) << 63)));
	}
	fmpz_poly_mul(f[0], f[0], f[2]);
	fmpz_poly_mul(f[1], f[1], f[2]);
	TIMED(fmpz_poly_gcd(f[2], f[0], f[1]));
	for (slong i = 0; i < fmpz_poly_length(f[2]); i++)
		fmpz_add(checksum, checksum, fmpz_poly_get_coeff_ptr(f[2], i));
	fmpz_abs(checksum, checksum);
}

static void integer_factors(fmpz_t checksum, slong n) {
	fmpz_poly_t f, g;
	fmpz_poly_factor_t factors;
	fmpz_poly_init(f);
	fmpz_poly_init(g);
	fmpz_poly_set_coeff_si(f, n, 1);
	fmpz_poly_set_coeff_si(f, 0, -1);
	fmpz_poly_swinnerton_dyer(g, 4);
	fmpz_poly_mul(f, f, g);
	fmpz_poly_factor_init(factors);
	TIMED(fmpz_poly_factor_clear(factors); fmpz_poly_factor_init(factors); fmpz_poly_factor(factors, f));
	for (slong i = 0; i < factors->num; i++) {
		slong degree = fmpz_poly_degree(factors->p + i);
		fmpz_add_ui(checksum, checksum, degree * degree);
	}
}

static void modular_factors(fmpz_t checksum, slong n) {
	nmod_poly_t f;
	nmod_poly_factor_t factors;
	nmod_poly_init(f, 1000003);
	nmod_poly_set_coeff_ui(f, n, 1);
	nmod_poly_set_coeff_ui(f, 1, 1);
	nmod_poly_set_coeff_ui(f, 0, 1);
	nmod_poly_factor_init(factors);
	TIMED(nmod_poly_factor_clear(factors); nmod_poly_factor_init(factors); nmod_poly_factor(factors, f));
	for (slong i = 0; i < factors->num; i++) {
		slong degree = nmod_poly_degree(factors->p + i);
		fmpz_add_ui(checksum, checksum, degree * degree);
	}
}

static void integer_determinant(fmpz_t checksum, slong n) {
	fmpz_mat_t m;
	fmpz_mat_init(m, n, n);
	for (slong i = 0; i < n; i++)
		for (slong j = 0; j < n; j++) {
			slong r = (i * i * j + 7 * j * j * j + 13 * i + 5) % 1009;
			fmpz_set_si(fmpz_mat_entry(m, i, j), r * r * r % 1009 - 504);
		}
	TIMED(fmpz_mat_det(checksum, m));
	fmpz_mod_ui(checksum, checksum, 1000000007);
}

static void sparse_product(fmpz_t checksum, slong n) {
	const char *names[] = {"x", "y", "z", "t"};
	fmpz_mpoly_ctx_t ring;
	fmpz_mpoly_t f[3];
	fmpz_mpoly_ctx_init(ring, 4, ORD_LEX);
	for (int k = 0; k < 3; k++)
		fmpz_mpoly_init(f[k], ring);
	fmpz_mpoly_set_str_pretty(f[1], "1+x+y+z+t", names, ring);
	fmpz_mpoly_pow_ui(f[0], f[1], n, ring);
	fmpz_mpoly_add_ui(f[1], f[0], 1, ring);
	TIMED(fmpz_mpoly_mul(f[2], f[0], f[1], ring));
	for (slong i = 0; i < f[2]->length; i++)
		fmpz_add(checksum, checksum, f[2]->coeffs + i);
}

static const struct {
	const char *name;
	void (*run)(fmpz_t checksum, slong size);
} jobs[] = {
	{"product-zp", modular_product},
	{"gcd-z", integer_gcd},
	{"factor-z", integer_factors},
	{"factor-zp", modular_factors},
	{"determinant-z", integer_determinant},
	{"sparse-product", sparse_product},
};

int main(int argc, char **argv) {
	for (size_t i = 0; argc == 4 && i < sizeof jobs / sizeof *jobs; i++) {
		if (strcmp(argv[1], jobs[i].name) != 0)
			continue;
		fmpz_t checksum;
		fmpz_init(checksum);
		span = atoll(argv[3]) * 1000000;
		jobs[i].run(checksum, atol(argv[2]));
		printf("took %lldns for %s\n", mean, fmpz_get_str(NULL, 10, checksum));
		return 0;
	}
	fputs("usage: library NAME SIZE MILLISECONDS\n", stderr);
	return 2;
}
