# Every tests/bench/bench_*.py prints its figures beside their baselines. docs/figures.md has them.

BENCHMARKS ?= $(sort $(wildcard tests/bench/bench_*.py))

.PHONY: bench bench-programs

# Other makefiles add the programs that their benchmarks need.
bench-programs: e2e-programs

bench: bench-programs
	@failed=; for benchmark in $(BENCHMARKS); do echo; echo "== $$benchmark"; \
		EPDWAVE_BUILD=$(abspath $(BUILD)) $(PYTHON) -B $$benchmark || failed="$$failed $$benchmark"; \
		done; [ -z "$$failed" ] || { echo "failed:$$failed"; exit 1; }
