.PHONY: test lint fmt golden api generate cross bench

# Run every test. From a cold cache on one core, the script tests can outlast the default timeout.
test:
	go test -timeout 30m ./...

# Check formatting, then run vet and staticcheck.
lint:
	@unformatted=$$(gofmt -l .) || exit 1; \
	if [ -n "$$unformatted" ]; then echo "not gofmt-clean:"; echo "$$unformatted"; exit 1; fi
	go vet ./...
	go tool -modfile=lint.mod staticcheck ./...

# Put the Go, and the NEWSPEAK of the corpus, in the canonical layout.
fmt:
	gofmt -w .
	go run ./cmd/newspeak fmt ./corpus/... ./corpus/benchmarks/testdata/... ./corpus/benchmarks/peers/testdata/*/

# Rewrite the expected output of the golden cases. Review the diff.
golden:
	go test ./golden -update

# List new exported Go, commands and flags in golden/release/testdata/next. Review the diff.
api:
	go test ./golden/release -run OnlyGrow -update

# Regenerate the Go beside each module of the corpus.
generate:
	go generate ./corpus ./cmd/internal/linked

# Compile the corpus for every architecture, and run the examples on four of them under
# qemu-user and node. For fewer: make cross ARCHS=arm
cross:
	bash .ci/cross $(ARCHS)

# Time the kernels against hand-written Go and FriCAS, the algebra library against FLINT and
# FriCAS, standalone packages against gnark-crypto and reedsolomon, and the compiler against go build.
bench:
	go run ./corpus/benchmarks/measure
