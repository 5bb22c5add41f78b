# Stand-ins with the simulator behind them: for libusb (tests/usb/stand_in.h), and for a Raspberry
# Pi's kernel (tests/pi/kernel.h).

STAND_IN := $(BUILD)/tests/usb/stand_in.so
PI_STAND_IN := $(BUILD)/tests/pi/kernel.so
stand_in_objects = $(patsubst %.c,$(BUILD)/obj/pic/%.o,$(call sources_in,$1 programmer/sim) \
	formats/base/file.c $(addprefix lutlib/base/,buffer.c error.c names.c quantity.c))
# Python loads it too, and has no sanitizer's runtime.
STAND_IN_CFLAGS = $(filter-out -fsanitize% -fno-sanitize%,$(CFLAGS)) -fPIC -fvisibility=hidden

e2e-programs: $(STAND_IN) $(PI_STAND_IN)

# pyusb looks up more of libusb than it calls here; the real library supplies the rest.
$(STAND_IN): $(call stand_in_objects,tests/usb)
	@mkdir -p $(@D)
	$(CC) $(STAND_IN_CFLAGS) -shared -Wl,-z,defs,--no-as-needed -o $@ $^ \
		$(call libs_of,libusb-1.0 libmd)

$(PI_STAND_IN): $(call stand_in_objects,tests/pi)
	@mkdir -p $(@D)
	$(CC) $(STAND_IN_CFLAGS) -shared -Wl,-z,defs -o $@ $^ $(call libs_of,libmd)

$(BUILD)/obj/pic/%.o: %.c | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(call cflags_of,libusb-1.0 libmd) $(CPPFLAGS) $(WARNINGS) $(WERROR) \
		$(STAND_IN_CFLAGS) -MMD -MP -c -o $@ $<

# The program behind the times of tests/bench/bench_usb.py.
bench-programs: $(BUILD)/tests/bench/upload_cycle
