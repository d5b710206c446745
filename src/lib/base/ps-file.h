#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define PS_MIB ((gsize)1024 * 1024)

/* Reads a file, pipe or sysfs node to its end; "-" is standard input. Errors name the file. */
GBytes *ps_file_read(const char *path, gsize limit_bytes, GError **error);

/* Up to @size bytes from the start of a regular file; NULL for anything else. */
GBytes *ps_file_peek(const char *path, gsize size);

/* Replaces a regular file atomically; "-" is standard output. Refuses device nodes and
 * read-only files. */
gboolean ps_file_write(const char *path, GBytes *contents, GError **error);
/* The same, taking @contents. NULL stands for a failure that has set @error already. */
gboolean ps_file_write_taking(const char *path, GBytes *contents, GError **error);

G_END_DECLS
