// The companion is a second, tiny extension, for DuckDB's v2 C API. An extension is loaded
// through one API or the other, and only v2 can add macros for all connections. So the main
// extension sets krca_on_load and then loads this one, which passes on what DuckDB gives it.

#include <string.h>

#include "../global/v2.h"

void (*krca_on_load)(v2_input *input, v2_api api);

void krca_global_init_c_api_v2(v2_input *input) {
  v2_api api = input->get_api(input->extension, KRCA_V2_VERSION);
  if (api == NULL) {
    return; // the host has set its own error
  }
  if (krca_on_load == NULL) {
    const char *advice = "load krca.duckdb_extension, which loads this file by itself";
    v2_text message = {advice, strlen(advice)};
    v2_error_info_set_code(api, *input->error, V2_INVALID_INPUT);
    v2_error_info_set_text(api, *input->error, &message);
    return;
  }
  krca_on_load(input, api);
}
