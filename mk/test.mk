# Every tests/**/test_*.c is one cmocka program; tests/e2e drives the built tools.

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
E2E_TESTS := $(sort $(wildcard tests/e2e/test_*.py))
# Two to a core, because many tests wait for a simulated panel in real time.
JOBS ?= $(shell echo $$((2 * $$(nproc))))

# A campaign is any test with that word in its file's name. They take longest, so they start first.
campaigns_in = $(foreach test,$1,$(if $(findstring campaign,$(notdir $(test))),$(test)))
without_campaigns = $(filter-out $(call campaigns_in,$1),$1)
RUN_PROGRAMS = scripts/run-unit-tests $(JOBS) $(call campaigns_in,$^) $(call without_campaigns,$^)
PYTEST = EPDWAVE_BUILD=$(abspath $(BUILD)) $(PYTHON) -B -m pytest -n $(JOBS) $(PYTEST_FLAGS)

.PHONY: test quick unit-test quick-unit-test e2e-test quick-e2e-test e2e-programs sanitize

test: unit-test e2e-test
quick: quick-unit-test quick-e2e-test

unit-test: $(UNIT_TESTS)
	@$(RUN_PROGRAMS)

quick-unit-test: $(call without_campaigns,$(UNIT_TESTS))
	@$(RUN_PROGRAMS)

# Other makefiles add the helper programs that their end-to-end tests need.
e2e-programs: all

e2e-test: e2e-programs
	$(PYTEST)

quick-e2e-test: e2e-programs
	$(PYTEST) $(addprefix --ignore=,$(call campaigns_in,$(E2E_TESTS)))

# A sanitizer's own exit code is 1, which a test would take for "the input is wrong".
sanitize:
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		$(MAKE) test BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)'

$(BUILD)/libtestsupport.a: $(call objects_in,tests/support)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/libtestsupport.a $(PROGRAMMER_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $(call libs_of,$(PROGRAMMER_PACKAGES) cmocka)
