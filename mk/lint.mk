C_FILES := $(sort $(shell find lutlib formats programmer tools tests -name '*.[ch]' \
	-not -path 'tests/data/*'))
SHELL_FILES = $(shell grep -rlE '^\#!.*\b(ba)?sh$$' .ci scripts tests)
# Tests need no annotations; every other Python file does.
TYPED_PYTHON_FILES = $(shell find scripts tests -name '*.py' -not -path 'tests/e2e/*' \
	-not -path 'tests/data/*')

.PHONY: lint format

lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
	clang-format --dry-run -Werror $(C_FILES)
	scripts/check-layers
	shellcheck $(SHELL_FILES)
	$(PYTHON) -m flake8 --extend-exclude tests/data
	$(if $(TYPED_PYTHON_FILES),$(PYTHON) -m mypy $(TYPED_PYTHON_FILES))

format:
	clang-format -i $(C_FILES)

# The object file stands for the source and every header that it includes.
$(BUILD)/tidy/%.ok: $(BUILD)/obj/%.o .clang-tidy
	clang-tidy --quiet $*.c -- $(LANGUAGE) $(call cflags_of,$(PACKAGES))
	@mkdir -p $(@D) && touch $@
