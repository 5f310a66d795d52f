UPDATE krca_meta SET format_version = 4;
