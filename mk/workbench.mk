# The workbench's page is compiled into epdprog. Its editor is the system's CodeMirror 5, which is
# read from CODEMIRROR when the workbench starts.

CODEMIRROR ?= /usr/share/javascript/codemirror
PAGE := tools/workbench/page
PAGE_FILES := $(sort $(wildcard $(addprefix $(PAGE)/*.,html css js)))

LANGUAGE += -DCODEMIRROR_FOLDER='"$(CODEMIRROR)"'

$(BUILD)/obj/tools/workbench/assets.o: $(BUILD)/generated/workbench_page.inc

$(BUILD)/generated/workbench_page.inc: $(PAGE_FILES) $(PAGE) mk/workbench.mk
	@mkdir -p $(@D)
	for file in $(PAGE_FILES); do \
		echo "{\"$$(basename "$$file")\","; \
		sed 's/[\\"?]/\\&/g; s/.*/    "&\\n"/' "$$file"; \
		echo '},'; \
	done >$@

.PHONY: lint-page
lint: lint-page

# Debian's eslint finds its own modules only through NODE_PATH, if Node.js is not Debian's too.
lint-page:
	NODE_PATH=/usr/share/nodejs eslint --format unix --max-warnings 0 $(PAGE)
	tsc --project $(PAGE)
