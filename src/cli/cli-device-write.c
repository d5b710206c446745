/* device write-edid and restore-edid */
#include "cli.h"

#include "ps-write.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    CliDevice choice;
    gboolean is_confirmed;
    gboolean may_overwrite_unknown;
    int index;
} Options;

/* With --json, standard output is kept for the result. */
#define say(cli, ...) ((cli)->wants_json ? cli_warn : cli_print)(__VA_ARGS__)

static gboolean
ask(const Cli *cli, const Options *options, const PsWritePlan *plan)
{
    char answer[16];

    for (guint i = 0; i < plan->changes->len; i++)
        say(cli, "  %s", (const char *)plan->changes->pdata[i]);
    cli_warn_all(plan->warnings);
    if (plan->kind == PS_CHIP_UNKNOWN && !options->may_overwrite_unknown) {
        cli_warn("%s",
                 _("nothing was written; if this is the right chip, add --overwrite-unknown"));
        return FALSE;
    }
    if (options->is_confirmed)
        return TRUE;
    if (isatty(STDIN_FILENO)) {
        cli_warn(_("write these changes through %s? Type “yes”:"), options->choice.device.name);
        if (fgets(answer, sizeof answer, stdin) != NULL &&
            g_ascii_strcasecmp(g_strstrip(answer), "yes") == 0)
            return TRUE;
    }
    cli_warn("%s", _("nothing was written; add --yes to write without being asked"));
    return FALSE;
}

static void
announce_backup(const PsWriteOutcome *so_far, guint pages, gpointer user_data)
{
    const Cli *cli = user_data;

    if (so_far->pages_written == 0) {
        say(cli, _("Backup: %s"), so_far->backup_path);
        fflush(stdout);
    }
}

static void
append_option(GString *command, const char *option, const char *value)
{
    g_autofree char *quoted = value ? g_shell_quote(value) : NULL;

    if (quoted != NULL)
        g_string_append_printf(command, " %s %s", option, quoted);
}

/* The commands keep the options without which this write would not have started. */
static void
advise(const Cli *cli, const Options *options, const PsWriteOutcome *outcome)
{
    g_autofree char *backup = g_shell_quote(outcome->backup_path);
    g_autofree char *file = g_shell_quote(cli->arguments[0]);
    g_autoptr(GString) device = g_string_new(options->choice.device.id);

    append_option(device, "--speed", options->choice.speed);
    append_option(device, "--refclk", options->choice.refclk);
    if (options->may_overwrite_unknown)
        g_string_append(device, " --overwrite-unknown");

    g_autofree char *source =
        options->index ? g_strdup_printf("%s --index %d", file, options->index) : g_strdup(file);
    cli_warn(_("to finish:  panelscope-cli %s --device %s %s --yes"), cli->name, device->str,
             source);
    cli_warn(_("to restore: panelscope-cli device restore-edid --device %s %s --yes"), device->str,
             backup);
}

static CliStatus
report(Cli *cli, const Options *options, const PsWritePlan *plan, const PsWriteOutcome *outcome)
{
    gboolean is_done = outcome->state == PS_WRITE_VERIFIED || outcome->state == PS_WRITE_NOT_NEEDED;

    if (cli->wants_json) {
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "result", ps_write_state_name(outcome->state));
        ps_json_add_string(cli->json, "message", outcome->message);
        ps_json_add_string(cli->json, "backup", outcome->backup_path);
        ps_json_add_number(cli->json, "pages", plan->pages);
        ps_json_add_number(cli->json, "pages_written", outcome->pages_written);
        ps_json_end_object(cli->json);
    }
    if (is_done && !cli->wants_json)
        cli_print("%s", outcome->message);
    if (is_done)
        return CLI_DONE;
    cli_warn("%s: %s", options->choice.device.id, outcome->message);
    if (outcome->state == PS_WRITE_PARTIAL || outcome->state == PS_WRITE_UNKNOWN)
        advise(cli, options, outcome);
    return outcome->state == PS_WRITE_PROTECTED || outcome->state == PS_WRITE_PARTIAL
               ? CLI_FAILED
               : CLI_CANNOT_RUN;
}

/* @edid is NULL to restore the backup that the argument names. */
static CliStatus
write_to_chip(Cli *cli, Options *options, const PsEdid *edid)
{
    static const int interruptions[] = {SIGINT, SIGTERM, SIGHUP};
    g_autoptr(GError) error = NULL;
    g_autoptr(PsConnection) connection = cli_device_open(cli, &options->choice, &error);
    PsBus *bus = connection ? ps_connection_get_edid_bus(connection, &error) : NULL;

    if (bus == NULL)
        return cli_device_fail(&options->choice, error);

    g_autoptr(PsWritePlan) plan =
        edid ? ps_write_plan_new(bus, edid, NULL, &error)
             : ps_write_plan_new_restore(bus, cli->arguments[0], NULL, &error);
    if (plan == NULL)
        return cli_device_fail(&options->choice, error);
    if (plan->pages > 0 && !ask(cli, options, plan))
        return CLI_CANNOT_RUN;

    /* A write takes seconds at most, and half of one is worse than all of it. */
    for (gsize i = 0; i < G_N_ELEMENTS(interruptions); i++)
        signal(interruptions[i], SIG_IGN);
    cli_ignore_job_control();

    g_autoptr(PsWriteOutcome) outcome = ps_write_plan_run(plan, bus, announce_backup, cli);
    return report(cli, options, plan, outcome);
}

static CliStatus
run(Cli *cli, gboolean is_restore)
{
    Options options = {0};
    const GOptionEntry entries[] = {
        CLI_DEVICE_OPTIONS(options.choice),
        {"yes", 'y', 0, G_OPTION_ARG_NONE, &options.is_confirmed, N_("Write without asking"), NULL},
        {"overwrite-unknown", 0, 0, G_OPTION_ARG_NONE, &options.may_overwrite_unknown,
         N_("Write even if the chip holds something that is not an EDID"), NULL},
        CLI_INDEX_OPTION(options.index),
        {NULL},
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(PsEdid) edid = NULL;

    if (cli_parse(cli, entries, 1, 1, &error) && !is_restore &&
        (edid = cli_load_edid(cli->arguments[0], options.index, &error)) != NULL &&
        !ps_write_check_edid(edid, &error))
        g_prefix_error(&error, "%s: ", cli->arguments[0]);

    CliStatus status = error ? cli_fail(error) : write_to_chip(cli, &options, edid);
    cli_device_clear(&options.choice);
    return status;
}

CliStatus
cli_device_write_edid(Cli *cli)
{
    return run(cli, FALSE);
}

CliStatus
cli_device_restore_edid(Cli *cli)
{
    return run(cli, TRUE);
}
