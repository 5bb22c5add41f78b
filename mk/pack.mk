# The program behind tests/bench/bench_pack.py. mk/test.mk has the rule that links it.
bench-programs: $(BUILD)/tests/bench/pack_trials
