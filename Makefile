VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
GOOS := $(shell go env GOOS)
GOARCH := $(shell go env GOARCH)
# DuckDB calls macOS osx.
PLATFORM := $(subst darwin,osx,$(GOOS))_$(GOARCH)
LDFLAGS := -s -w -X krca/internal/version.release=$(VERSION)
DIST ?= dist
NAME := krca-$(VERSION)-$(GOOS)-$(GOARCH)
SHA256 := $(shell command -v sha256sum || echo shasum -a 256)

.PHONY: extension dist

# The library is renamed into place, since a host may have the old one mapped.
extension:
	mkdir -p $(DIST)
	go build -trimpath -ldflags '$(LDFLAGS)' -buildmode=c-shared -o $(DIST)/krca.so ./internal/duck/extension
	go run ./internal/duck/extension/footer $(DIST)/krca.so '$(VERSION)' $(PLATFORM)
	mv $(DIST)/krca.so $(DIST)/krca.duckdb_extension
	rm -f $(DIST)/krca.h

dist: extension
	rm -rf $(DIST)/$(NAME)
	mkdir -p $(DIST)/$(NAME)/examples
	go build -trimpath -ldflags '$(LDFLAGS)' -o $(DIST)/$(NAME)/krca .
	cp -R $(DIST)/krca.duckdb_extension README.md docs $(DIST)/$(NAME)/
	cp examples/*.csv examples/*.sql examples/README.md $(DIST)/$(NAME)/examples/
	sh scripts/notices.sh > $(DIST)/$(NAME)/NOTICES.txt
	cd $(DIST)/$(NAME) && find . -type f ! -name SHA256SUMS | sort | xargs $(SHA256) > SHA256SUMS
	tar -C $(DIST) -czf $(DIST)/$(NAME).tar.gz $(NAME)
	rm -rf $(DIST)/$(NAME)
	cd $(DIST) && $(SHA256) $(NAME).tar.gz > $(NAME).tar.gz.sha256
