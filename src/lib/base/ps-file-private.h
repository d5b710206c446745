#pragma once

#include <glib.h>

/* Sets @error to "@path: " and the system's words for the errno value @code. Returns FALSE. */
gboolean ps_file_fail(const char *path, int code, GError **error);
