# The built-in panels are the files in waveforms/, compiled in so that the tools stand alone.

PANEL_FILES := $(sort $(wildcard waveforms/*/panel.yaml))

$(BUILD)/obj/formats/yaml/target.o: $(BUILD)/generated/built_in_panels.inc

$(BUILD)/generated/built_in_panels.inc: $(PANEL_FILES) waveforms mk/panels.mk
	@mkdir -p $(@D)
	for file in $(PANEL_FILES); do \
		echo "BUILT_IN_PANEL(\"$$(basename "$$(dirname "$$file")")\","; \
		sed 's/[\\"?]/\\&/g; s/.*/    "&\\n"/' "$$file"; \
		echo ')'; \
	done >$@
