#pragma once

#include "inspection/ps-result.h"

#include <json-glib/json-glib.h>

/* A file among the shared datasheets and corpora; NULL, with the test skipped, without them. */
char *support_shared_path(const char *relative);

/* The rows of a shared table after its header, each a string vector; NULL as above. */
GPtrArray *support_shared_table(const char *relative);

/* The path of an installed program; NULL, with the test skipped, without it. */
char *support_find_program(const char *name);

GBytes *support_bytes_from_hex(const char *hex);
PsEdid *support_edid_from_bytes(const guint8 *data, gsize size);
PsEdid *support_edid_from_hex(const char *hex);

/* The built-in specs. Lent. */
PsLibrary *support_library(void);
PsSpec *support_spec(const char *id);
PsEdid *support_reference_edid(const char *id);

/* A new spec of the model "Test", with @groups after its [Panel] group. */
PsSpec *support_spec_from_groups(const char *groups);

/* A synthetic EDID with a CTA-861 block and a DisplayID block that holds a 165 Hz mode. */
PsEdid *support_extended_edid(void);

/* Replaces *@edid by an edited one. */
void support_edit(PsEdid **edid, const char *id, const char *text);

/* @spec may be NULL, to identify the panel. */
PsResult *support_inspect(PsEdid *edid, PsSpec *spec);

/* The keys that have @verdict, in order, without repeats, joined by spaces. */
char *support_keys_with(const GPtrArray *findings, PsVerdict verdict);

#define assert_keys(findings, verdict, expected)                                                   \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autofree char *found_keys = support_keys_with((findings), (verdict));                    \
        g_assert_cmpstr(found_keys, ==, (expected));                                               \
    }                                                                                              \
    G_STMT_END

void support_assert_contains(const char *text, const char *part, const char *file, int line);
#define assert_contains(text, part) support_assert_contains((text), (part), __FILE__, __LINE__)

/* A file in the test's own folder, written unless @contents is NULL. */
char *support_file(const char *name, GBytes *contents);
GBytes *support_read(const char *path);

typedef struct {
    int status;
    char *out;
    char *err;
} SupportRun;

/* Runs @program with the arguments that follow, up to a NULL. */
SupportRun *support_run(const char *program, ...) G_GNUC_NULL_TERMINATED;
#define support_cli(...) support_run(g_getenv("PANELSCOPE_CLI"), __VA_ARGS__, NULL)
void support_run_free(SupportRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SupportRun, support_run_free)

/* Parsed by json-glib, which shares no code with our writer. */
JsonObject *support_parse_json(const char *text);

/* g_test_init(), with XDG folders of each test's own. */
void support_init(int *argc, char ***argv);
