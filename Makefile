# `make` builds both tools into build/. Other targets: deps, demo, test, quick, sanitize, lint,
# format, schemas.

VERSION := 1.0.0
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
# Debian's interpreter, because `make deps` installs the test modules for that one.
PYTHON ?= /usr/bin/python3

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wformat=2 -Wvla -Wwrite-strings
LARGE_FILES := $(shell getconf LFS_CFLAGS)
LANGUAGE = -std=c11 -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 $(LARGE_FILES) -I. \
	-I$(BUILD)/generated -DEPDWAVE_VERSION='"$(VERSION)"' $(if $(ZLIB),-DHAVE_ZLIB)

# Expanded only when a rule runs, so that `make deps all` works on a bare machine.
cflags_of = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $1))
libs_of = $(shell $(PKG_CONFIG) --libs $1) -lm
# Only sigrok's sessions need zlib, so it is used if it is there. `make ZLIB=` leaves it out.
ZLIB ?= $(shell $(PKG_CONFIG) --exists zlib && echo zlib)
FORMATS_PACKAGES = yaml-0.1 jansson $(ZLIB)
PROGRAMMER_PACKAGES = $(FORMATS_PACKAGES) libpng libftdi1 libusb-1.0 sqlite3 libpq libmd \
	libmicrohttpd
PACKAGES = $(PROGRAMMER_PACKAGES)

sources_in = $(sort $(shell find $1 -name '*.c'))
objects_in = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources_in,$1))
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -Wl,--as-needed -o $@ $^

FORMATS_LIBRARIES := $(BUILD)/libformats.a $(BUILD)/liblut.a
PROGRAMMER_LIBRARIES := $(BUILD)/libprogrammer.a $(FORMATS_LIBRARIES)

.PHONY: all epdwave epdprog deps clean
.DELETE_ON_ERROR:
.SECONDARY:

all: epdwave epdprog
epdwave: $(BUILD)/epdwave
epdprog: $(BUILD)/epdprog

deps:
	scripts/install-deps

clean:
	rm -rf $(BUILD)

$(BUILD)/epdwave: $(call objects_in,tools/epdwave tools/cli) $(FORMATS_LIBRARIES)
	$(LINK) $(call libs_of,$(FORMATS_PACKAGES))

$(BUILD)/epdprog: $(call objects_in,tools/epdprog tools/workbench tools/cli) $(PROGRAMMER_LIBRARIES)
	$(LINK) $(call libs_of,$(PROGRAMMER_PACKAGES))

$(BUILD)/liblut.a: $(call objects_in,lutlib)
$(BUILD)/libformats.a: $(call objects_in,formats)
$(BUILD)/libprogrammer.a: $(call objects_in,programmer)
$(BUILD)/%.a:
	rm -f $@ && $(AR) rcs $@ $^

$(call objects_in,lutlib formats tools/cli tools/epdwave): PACKAGES = $(FORMATS_PACKAGES)

$(BUILD)/obj/%.o: %.c | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(call cflags_of,$(PACKAGES)) $(CPPFLAGS) $(WARNINGS) $(WERROR) $(CFLAGS) \
		-MMD -MP -c -o $@ $<

include $(sort $(wildcard mk/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
