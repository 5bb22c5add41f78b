# Every tests/**/test_*.c is one cmocka program; tests/e2e drives the built tools.

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

.PHONY: test unit-test e2e-test e2e-programs sanitize

test: unit-test e2e-test

unit-test: $(UNIT_TESTS)
	@failed=; for test in $^; do $$test || failed="$$failed $$test"; done; \
		[ -z "$$failed" ] || { echo "failed:$$failed"; exit 1; }

# Other makefiles add the helper programs that their end-to-end tests need.
e2e-programs: all

e2e-test: e2e-programs
	EPDWAVE_BUILD=$(abspath $(BUILD)) $(PYTHON) -B -m pytest $(PYTEST_FLAGS)

# A sanitizer's own exit code is 1, which a test would take for "the input is wrong".
sanitize:
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		$(MAKE) test BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)'

$(BUILD)/libtestsupport.a: $(call objects_in,tests/support)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/libtestsupport.a $(PROGRAMMER_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $(call libs_of,$(PROGRAMMER_PACKAGES) cmocka)
