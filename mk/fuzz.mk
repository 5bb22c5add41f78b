# `make fuzz` runs each tests/fuzz/fuzz_NAME.c under libFuzzer for FUZZ_SECONDS, and `make fuzz-NAME`
# runs one. What a run learns stays in build/fuzz/corpus, and an input that fails is saved in
# build/fuzz/found: give it to build/fuzz/fuzz_NAME to see the failure again.

FUZZ_SECONDS ?= 300
FUZZ_CC ?= clang
FUZZ := $(BUILD)/fuzz
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(sort $(wildcard tests/fuzz/fuzz_*.c)))
FUZZ_CFLAGS = -O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link -Wno-missing-field-initializers
FUZZ_MAX_BYTES = 8192

.PHONY: fuzz fuzz-programs fuzz-seeds $(FUZZ_NAMES:%=fuzz-%)

fuzz: $(FUZZ_NAMES:%=fuzz-%)

fuzz-programs:
	$(MAKE) BUILD=$(FUZZ) CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' $(FUZZ_NAMES:%=$(FUZZ)/fuzz_%)

fuzz-seeds: all
	tests/fuzz/seed $(BUILD) $(FUZZ)/corpus

fuzz-capture: FUZZ_MAX_BYTES = 65536
fuzz-sim_file: FUZZ_MAX_BYTES = 262144

# Walking a row can take millions of comparisons, and tracing them teaches the fuzzer nothing.
ifneq ($(findstring fuzzer-no-link,$(CFLAGS)),)
$(addprefix $(BUILD)/obj/lutlib/,model/row.o compile/packer/%.o): override CFLAGS += -fno-sanitize-coverage=trace-cmp
endif

# A waveform may name "-" as its panel file, so standard input is kept empty.
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: fuzz-programs fuzz-seeds
	@mkdir -p $(FUZZ)/corpus/$* $(FUZZ)/found
	$(FUZZ)/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -max_len=$(FUZZ_MAX_BYTES) -timeout=25 \
		-entropic_scale_per_exec_time=1 -verbosity=0 -print_final_stats=1 \
		-artifact_prefix=$(FUZZ)/found/$*- $(FUZZ)/corpus/$* </dev/null

$(BUILD)/fuzz_%: $(addprefix $(BUILD)/obj/tests/fuzz/,fuzz_%.o fuzzing.o) $(PROGRAMMER_LIBRARIES)
	$(LINK) -fsanitize=fuzzer $(call libs_of,$(PROGRAMMER_PACKAGES))
