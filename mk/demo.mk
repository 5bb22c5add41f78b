.PHONY: demo

demo: all
	@scripts/demo $(BUILD) $(BUILD)/demo
