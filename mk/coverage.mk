# `make coverage` runs the tests in a build of its own, and prints the line coverage of lutlib/ and
# of the burn path. build/coverage/html/index.html shows the lines, for the whole product.

COVERAGE := $(BUILD)/coverage
BURN_PATH := programmer/device/burn* programmer/device/measure.c programmer/otp/* programmer/drivers/ssd/* \
	programmer/drivers/uc/* \
	$(addprefix tools/epdprog/,backup* burn* id.c otp.c vcom.c)

# A file that no test reaches leaves no counts, so a second capture adds every line that was built.
COVERAGE_CAPTURE = lcov -q --capture --no-external --base-directory . --directory $(COVERAGE)/obj \
	--exclude '$(CURDIR)/tests/*'

# $(call coverage_of,TITLE,PATTERNS)
coverage_of = lcov -q --extract $(COVERAGE)/all.info $(foreach each,$2,'$(CURDIR)/$(each)') | \
	awk -F'[:,]' '$$1 == "DA" {all++; run += $$3 > 0} \
		END {printf "%-10s %5.1f%% of %d lines\n", "$1", 100 * run / all, all}'

.PHONY: coverage

coverage:
	[ ! -d $(COVERAGE) ] || find $(COVERAGE) -name '*.gcda' -delete
	$(MAKE) test BUILD=$(COVERAGE) CFLAGS='-O0 -g --coverage -fprofile-update=atomic'
	$(COVERAGE_CAPTURE) -o $(COVERAGE)/run.info
	$(COVERAGE_CAPTURE) -o $(COVERAGE)/built.info --initial
	lcov -q -a $(COVERAGE)/built.info -a $(COVERAGE)/run.info -o $(COVERAGE)/all.info
	genhtml -q -o $(COVERAGE)/html $(COVERAGE)/all.info
	@$(call coverage_of,lutlib/,lutlib/*)
	@$(call coverage_of,burn path,$(BURN_PATH))
