VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
GOOS := $(shell go env GOOS)
GOARCH := $(shell go env GOARCH)
# DuckDB calls macOS osx.
PLATFORM := $(subst darwin,osx,$(GOOS))_$(GOARCH)
LDFLAGS := -s -w -X krca/internal/version.release=$(VERSION)
DIST ?= dist
NAME := krca-$(VERSION)-$(GOOS)-$(GOARCH)
SHA256 := $(shell command -v sha256sum || echo shasum -a 256)
EXTENSION := internal/duck/extension
V2_VERSION := $(shell sed -n 's/.*define KRCA_V2_VERSION "\(.*\)"/\1/p' $(EXTENSION)/global/v2.h)

.PHONY: extension dist

# Each library is renamed into place, since a host may have the old one mapped.
extension:
	mkdir -p $(DIST)
	go build -trimpath -ldflags '$(LDFLAGS)' -buildmode=c-shared -o $(DIST)/krca.so ./$(EXTENSION)
	go run ./$(EXTENSION)/footer $(DIST)/krca.so '$(VERSION)' $(PLATFORM) C_STRUCT v1.2.0
	$(shell go env CC) -shared -fPIC -O2 -Wall -o $(DIST)/krca_global.so $(EXTENSION)/companion/companion.c
	go run ./$(EXTENSION)/footer $(DIST)/krca_global.so '$(VERSION)' $(PLATFORM) C_STRUCT_UNSTABLE $(V2_VERSION)
	mv $(DIST)/krca.so $(DIST)/krca.duckdb_extension
	mv $(DIST)/krca_global.so $(DIST)/krca_global.duckdb_extension
	rm -f $(DIST)/krca.h

dist: extension
	rm -rf $(DIST)/$(NAME)
	mkdir -p $(DIST)/$(NAME)/examples
	go build -trimpath -ldflags '$(LDFLAGS)' -o $(DIST)/$(NAME)/krca .
	cp -R $(DIST)/krca.duckdb_extension $(DIST)/krca_global.duckdb_extension README.md docs $(DIST)/$(NAME)/
	cp examples/*.csv examples/*.sql examples/README.md $(DIST)/$(NAME)/examples/
	sh scripts/notices.sh > $(DIST)/$(NAME)/NOTICES.txt
	cd $(DIST)/$(NAME) && find . -type f ! -name SHA256SUMS | sort | xargs $(SHA256) > SHA256SUMS
	tar -C $(DIST) -czf $(DIST)/$(NAME).tar.gz $(NAME)
	rm -rf $(DIST)/$(NAME)
	cd $(DIST) && $(SHA256) $(NAME).tar.gz > $(NAME).tar.gz.sha256
