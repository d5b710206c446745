/* What the tune commands share. */
#pragma once

#include "cli-trace.h"
#include "tuning/ps-proposal.h"

typedef struct {
    char *panel;
    char *edid;
    char *dpcd;
    int index;
    char **traces;
    CliTrace trace;
    char **optical;
    char *path; /* of the output */
    char *form;
    char *connector;
} CliTune;

/* clang-format off */
#define CLI_TUNE_OPTIONS(tune, forms) \
    {"panel", 'p', 0, G_OPTION_ARG_FILENAME, &(tune).panel, \
     N_("The spec; without it, the EDID decides"), "ID|FILE"}, \
    {"edid", 0, 0, G_OPTION_ARG_FILENAME, &(tune).edid, \
     N_("The EDID; without it, the datasheet’s"), "FILE"}, \
    CLI_INDEX_OPTION((tune).index), \
    {"dpcd", 0, 0, G_OPTION_ARG_FILENAME, &(tune).dpcd, N_("A DPCD dump or kernel log"), "FILE"}, \
    CLI_OUTPUT_OPTIONS(tune, forms)

#define CLI_CONNECTOR_OPTION(tune) \
    {"connector", 0, 0, G_OPTION_ARG_STRING, &(tune).connector, \
     N_("For xrandr and an override, such as eDP-1"), "NAME"}

#define CLI_CAPTURE_OPTIONS(tune) \
    {"trace", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &(tune).traces, \
     N_("A capture to compare with"), "FILE"}, \
    CLI_TRACE_OPTIONS((tune).trace)
/* clang-format on */

void cli_tune_clear(CliTune *tune);

/* Adds what the options name to @given, which may be NULL, and inspects it. */
PsResult *cli_tune_inspect(const CliTune *tune, PsInspection *given, GError **error);

const char *cli_tune_get_connector(const CliTune *tune, const PsResult *result, GError **error);

/* Saves the proposal's EDID if -o was given. For an override, *@steps are those to follow. */
gboolean cli_tune_save_edid(Cli *cli, const CliTune *tune, const PsProposal *proposal, char **steps,
                            GError **error);

/* Saves @text if -o was given. */
gboolean cli_tune_save_text(const CliTune *tune, const char *text, GError **error);

/* FALSE when standard output is taken by JSON or by the export. */
gboolean cli_tune_wants_summary(const Cli *cli, const CliTune *tune);

/* Shows the proposal as before and after, with @text, an export or steps, which may be NULL. With
 * --json, it ends the object that the caller began. Gives the status for the findings. */
CliStatus cli_tune_report(Cli *cli, const CliTune *tune, const PsProposal *proposal,
                          const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CliTune, cli_tune_clear)
