# The program behind tests/bench/bench_line.py. mk/test.mk has the rule that links it.
bench-programs: $(BUILD)/tests/bench/line_cycle
