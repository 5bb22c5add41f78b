C_FILES := $(sort $(shell find lutlib formats programmer tools tests -name '*.[ch]' \
	-not -path 'tests/data/*'))
SHELL_FILES = $(shell grep -rlE '^\#!.*\b(ba)?sh$$' .ci scripts tests)
# Tests need no annotations; every other Python file does.
TYPED_PYTHON_FILES = $(shell find scripts tests -name '*.py' -not -path 'tests/e2e/*' \
	-not -path 'tests/data/*')
HEADERS := $(filter-out tests/%,$(filter %.h,$(C_FILES)))

.PHONY: lint lint-headers format

lint: lint-headers $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
	clang-format --dry-run -Werror $(C_FILES)
	scripts/check-layers
	shellcheck $(SHELL_FILES)
	$(PYTHON) -m flake8 --extend-exclude tests/data
	$(if $(TYPED_PYTHON_FILES),$(PYTHON) -m mypy $(TYPED_PYTHON_FILES))

# Each header compiles alone, and all of them together. A shared guard would hide a clash.
CHECK_SYNTAX = $(CC) $(LANGUAGE) $(call cflags_of,$(PACKAGES)) $(WARNINGS) -Werror -fsyntax-only -x c
lint-headers: | $(filter deps,$(MAKECMDGOALS))
	@printf '%s\n' $(HEADERS) | xargs -P $(JOBS) -I{} $(CHECK_SYNTAX) -include {} /dev/null
	@printf '#include "%s"\n' $(HEADERS) | $(CHECK_SYNTAX) -
	@! grep -h -m1 '^#ifndef' $(HEADERS) | sort | uniq -d | sed 's/^/two headers have /' | grep .

format:
	clang-format -i $(C_FILES)

# The object file stands for the source and every header that it includes.
$(BUILD)/tidy/%.ok: $(BUILD)/obj/%.o .clang-tidy
	clang-tidy --quiet $*.c -- $(LANGUAGE) $(call cflags_of,$(PACKAGES))
	@mkdir -p $(@D) && touch $@
