# A stand-in for libusb with the simulator behind it; see tests/usb/stand_in.h.

STAND_IN := $(BUILD)/tests/usb/stand_in.so
STAND_IN_SOURCES := $(call sources_in,tests/usb programmer/sim) formats/base/file.c \
	$(addprefix lutlib/base/,buffer.c error.c names.c quantity.c)
# Python loads it too, and has no sanitizer's runtime.
STAND_IN_CFLAGS = $(filter-out -fsanitize% -fno-sanitize%,$(CFLAGS)) -fPIC -fvisibility=hidden

e2e-programs: $(STAND_IN)

# pyusb looks up more of libusb than it calls here; the real library supplies the rest.
$(STAND_IN): $(STAND_IN_SOURCES:%.c=$(BUILD)/obj/pic/%.o)
	@mkdir -p $(@D)
	$(CC) $(STAND_IN_CFLAGS) -shared -Wl,-z,defs,--no-as-needed -o $@ $^ \
		$(call libs_of,libusb-1.0 libmd)

$(BUILD)/obj/pic/%.o: %.c | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(call cflags_of,libusb-1.0 libmd) $(CPPFLAGS) $(WARNINGS) $(WERROR) \
		$(STAND_IN_CFLAGS) -MMD -MP -c -o $@ $<
