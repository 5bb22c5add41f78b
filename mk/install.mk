# install, install-epdwave, uninstall, dist and deb. See docs/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
INSTALL ?= install

MANDIR = $(DATADIR)/man/man1
COMPLETIONDIR = $(DATADIR)/bash-completion/completions
DOCDIR = $(DATADIR)/doc/epdwave

LIBRARY_FILES := $(sort $(wildcard waveforms/*/*.yaml))
SCHEMA_FILES := $(patsubst packaging/%,%,$(sort $(wildcard packaging/schemas/*.json)))
DOC_FILES := $(wildcard README.md LICENSE) $(sort $(wildcard docs/*.*))
DEB = $(BUILD)/epdwave_$(VERSION)_$(shell dpkg --print-architecture).deb

.PHONY: install install-epdwave install-epdprog uninstall dist deb

$(BUILD)/epdwave.1 $(BUILD)/epdprog.1: %.1: %
	$< --generate man >$@

$(BUILD)/epdwave.bash $(BUILD)/epdprog.bash: %.bash: %
	$< --generate bash >$@

define install_tool
$(INSTALL) -D -m 755 $(BUILD)/$1 "$(DESTDIR)$(BINDIR)/$1"
$(INSTALL) -D -m 644 $(BUILD)/$1.1 "$(DESTDIR)$(MANDIR)/$1.1"
$(INSTALL) -D -m 644 $(BUILD)/$1.bash "$(DESTDIR)$(COMPLETIONDIR)/$1"
endef

# The files $2 from the folder $1 to the folder $3, keeping their paths.
install_files = for file in $2; do \
	$(INSTALL) -D -m 644 "$1/$$file" "$(DESTDIR)$3/$$file" || exit; done

install: install-epdwave install-epdprog

install-epdwave: $(BUILD)/epdwave.1 $(BUILD)/epdwave.bash
	$(call install_tool,epdwave)
	$(call install_files,.,$(LIBRARY_FILES),$(DATADIR)/epdwave)
	$(call install_files,packaging,$(SCHEMA_FILES),$(DATADIR)/epdwave)
	$(call install_files,.,$(DOC_FILES),$(DOCDIR))

install-epdprog: $(BUILD)/epdprog.1 $(BUILD)/epdprog.bash
	$(call install_tool,epdprog)
	$(call install_files,packaging,60-epdprog.rules,$(UDEVDIR))

# The files $1 from the folder $2, and then those of its folders that are empty.
remove_files = [ ! -d "$(DESTDIR)$2" ] || \
	{ (cd "$(DESTDIR)$2" && rm -f $1) && find "$(DESTDIR)$2" -type d -empty -delete; }

# By name, so that a waveform that the user has put beside ours stays.
uninstall:
	for tool in epdwave epdprog; do \
		rm -f "$(DESTDIR)$(BINDIR)/$$tool" "$(DESTDIR)$(MANDIR)/$$tool.1" \
			"$(DESTDIR)$(COMPLETIONDIR)/$$tool" || exit; \
	done
	rm -f "$(DESTDIR)$(UDEVDIR)/60-epdprog.rules"
	$(call remove_files,$(LIBRARY_FILES) $(SCHEMA_FILES),$(DATADIR)/epdwave)
	$(call remove_files,$(DOC_FILES),$(DOCDIR))

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=epdwave-$(VERSION)/ -o $(BUILD)/epdwave-$(VERSION).tar.gz HEAD

# Every folder is spelled out, so that a PREFIX meant for `make install` does not get in.
deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR="$(abspath $(BUILD))/deb/root" BINDIR=/usr/bin DATADIR=/usr/share \
		UDEVDIR=/usr/lib/udev/rules.d
	packaging/build-deb $(BUILD)/deb $(VERSION) $(DEB)
