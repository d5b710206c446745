#include "cli-tune.h"

#include "base/ps-error.h"
#include "ps-aux-backlight.h"
#include "tuning/ps-tune-backlight.h"

#include <glib-unix.h>
#include <math.h>
#include <unistd.h>

#define LONGEST_COUNTDOWN_S 600

typedef struct {
    CliTune tune;
    CliDevice device;
    char *frequency;
    char *brightness;
    char *rate;
    int countdown_s;
    gboolean is_confirmed;
    gboolean wants_restore;
    gboolean is_overridden;
    PsBacklightRequest wanted;
} Request;

typedef enum {
    ANSWER_NONE,
    ANSWER_KEEP,
    ANSWER_RESTORE,
} Answer;

static void
request_clear(Request *request)
{
    cli_tune_clear(&request->tune);
    cli_device_clear(&request->device);
    g_free(request->frequency);
    g_free(request->brightness);
    g_free(request->rate);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

static gboolean
wants_recommended(const Request *request)
{
    return request->frequency != NULL && g_ascii_strcasecmp(request->frequency, "best") == 0;
}

static gboolean
read_request(const Cli *cli, Request *request, GError **error)
{
    static const char *const forms[] = {"devicetree"};
    PsBacklightRequest *wanted = &request->wanted;
    const CliTune *tune = &request->tune;

    if (request->countdown_s < 1 || request->countdown_s > LONGEST_COUNTDOWN_S)
        return ps_fail(error, PS_ERROR_INVALID, _("--countdown takes 1 to %d seconds"),
                       LONGEST_COUNTDOWN_S);
    if (request->wants_restore && (request->frequency || request->brightness))
        return ps_fail(error, PS_ERROR_INVALID, _("--restore takes no new values"));
    if (request->device.id != NULL && (tune->form || tune->path))
        return ps_fail(error, PS_ERROR_INVALID, _("--to and -o are for a PWM pin, not a device"));
    /* What is written, and what is put back, must come from the panel's own registers. */
    if (request->device.id != NULL && tune->dpcd != NULL)
        return cli_fail_for_both("--device", "--dpcd", error);
    return (!request->wants_restore ||
            cli_require(cli, request->device.id, "--device ID", error)) &&
           (!tune->path || cli_require(cli, tune->form, "--to FORM", error)) &&
           (!tune->form || cli_choose(tune->form, forms, 1, error) == 0) &&
           cli_parse_quantity(wants_recommended(request) ? NULL : request->frequency, "--frequency",
                              "Hz", &wanted->frequency_hz, error) &&
           cli_parse_quantity(request->brightness, "--brightness", "%", &wanted->duty_percent,
                              error) &&
           cli_parse_quantity(request->rate, "--rate", "Hz", &wanted->frame_rate_hz, error);
}

static void
begin_report(Cli *cli, const Request *request, const PsBacklightPlan *plan, double recommended_hz)
{
    if (cli_tune_wants_summary(cli, &request->tune) && !isnan(recommended_hz))
        cli_print(_("Recommended frequency: %s"), PS_QUANTITY(recommended_hz, "Hz"));
    if (!cli->wants_json)
        return;
    ps_json_begin_object(cli->json, NULL);
    ps_json_add_number(cli->json, "frame_rate_hz", plan->frame_rate_hz);
    ps_json_add_number(cli->json, "recommended_hz", recommended_hz);
    ps_json_add_number(cli->json, "frequency_hz", plan->frequency_hz);
    ps_json_add_number(cli->json, "duty_percent", plan->duty_percent);
}

static CliStatus
tune_pin(Cli *cli, const Request *request)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsResult) result = cli_tune_inspect(&request->tune, NULL, &error);
    g_autoptr(PsBacklightPlan) plan =
        result ? ps_tune_pwm_pin(result, &request->wanted, &error) : NULL;

    if (plan == NULL ||
        (!request->is_overridden && !ps_proposal_require_within_limits(plan->proposal, &error)))
        return cli_fail(error);

    g_autofree char *text = request->tune.form ? ps_pwm_pin_export_devicetree(plan) : NULL;
    if (text != NULL && !cli_tune_save_text(&request->tune, text, &error))
        return cli_fail(error);
    begin_report(cli, request, plan, ps_tune_recommend_pwm_hz(result, NULL, plan->frame_rate_hz));
    if (cli->wants_json) {
        ps_json_add_number(cli->json, "period_ns", plan->period_ns);
        ps_json_add_number(cli->json, "pulse_ns",
                           isnan(plan->duty_percent) ? NAN : (double)plan->pulse_ns);
    }
    if (cli_tune_wants_summary(cli, &request->tune)) {
        g_autofree char *description = ps_pwm_pin_describe(plan);

        cli_print("%s", description);
    }
    return cli_tune_report(cli, &request->tune, plan->proposal, text);
}

static gboolean
give_up(gpointer answer)
{
    *(Answer *)answer = ANSWER_RESTORE;
    return G_SOURCE_CONTINUE;
}

/* With nobody at standard input, the countdown simply runs out. */
static gboolean
read_answer(int fd, GIOCondition condition, gpointer answer)
{
    char line[64];

    if (read(fd, line, sizeof line) > 0)
        *(Answer *)answer = g_ascii_tolower(*line) == 'y' ? ANSWER_KEEP : ANSWER_RESTORE;
    return G_SOURCE_REMOVE;
}

static void
watch(GMainContext *context, GSource *source, GSourceFunc callback, Answer *answer)
{
    g_source_set_callback(source, callback, answer, NULL);
    g_source_attach(source, context);
    g_source_unref(source);
}

static gboolean
try_out(const Request *request, PsAux *aux, const PsBacklightState *before,
        const PsBacklightState *after, Answer *answer, GError **error)
{
    g_autoptr(GMainContext) context = g_main_context_new();

    /* From before the first write until after the last, no signal may leave the screen dark. */
    cli_ignore_job_control();
    watch(context, g_unix_signal_source_new(SIGINT), give_up, answer);
    watch(context, g_unix_signal_source_new(SIGTERM), give_up, answer);
    watch(context, g_unix_signal_source_new(SIGHUP), give_up, answer);
    if (!ps_aux_set_backlight(aux, after, error))
        return FALSE;
    *answer = request->is_confirmed ? ANSWER_KEEP : ANSWER_NONE;
    if (*answer == ANSWER_NONE)
        cli_warn(_("to keep this backlight, type y and Enter within %d s"), request->countdown_s);
    watch(context, g_timeout_source_new(request->countdown_s * 1000), give_up, answer);
    watch(context, g_unix_fd_source_new(STDIN_FILENO, G_IO_IN | G_IO_HUP),
          G_SOURCE_FUNC(read_answer), answer);
    while (*answer == ANSWER_NONE)
        g_main_context_iteration(context, TRUE);
    return *answer == ANSWER_KEEP || ps_aux_set_backlight(aux, before, error);
}

/* The EDID only names the panel and gives the frame rate, so it may be missing. */
static PsResult *
read_panel(const Request *request, PsConnection *connection, GError **error)
{
    g_autoptr(PsInspection) inspection = ps_inspection_new();
    g_autoptr(PsDpcd) dpcd = ps_connection_read_dpcd(connection, NULL, error);
    g_autoptr(PsEdid) edid = dpcd ? ps_connection_read_edid(connection, NULL, NULL) : NULL;
    g_autoptr(PsSource) source = ps_source_new(PS_ORIGIN_CHIP, request->device.device.name);

    if (dpcd == NULL)
        return NULL;
    ps_inspection_set_dpcd(inspection, dpcd, source);
    ps_inspection_set_edid(inspection, edid, edid ? source : NULL);
    return cli_tune_inspect(&request->tune, inspection, error);
}

static CliStatus
report_aux(Cli *cli, const Request *request, const PsBacklightPlan *plan, const char *state,
           const char *sentence)
{
    begin_report(cli, request, plan,
                 plan->registers.can_set_frequency
                     ? ps_tune_recommend_pwm_hz(plan->proposal->original, &plan->registers,
                                                plan->frame_rate_hz)
                     : NAN);
    if (cli->wants_json)
        ps_json_add_string(cli->json, "state", state);
    else
        cli_print("%s", sentence);
    return cli_tune_report(cli, &request->tune, plan->proposal, NULL);
}

static CliStatus
change(Cli *cli, const Request *request, PsAux *aux, const PsBacklightState *current,
       const PsBacklightPlan *plan)
{
    g_autoptr(GError) error = NULL;
    Answer answer;

    if (!request->is_overridden && !ps_proposal_require_within_limits(plan->proposal, &error))
        return cli_fail(error);
    if (!ps_backlight_remember(&request->device.device, plan->proposal->original->inspection->dpcd,
                               &error) ||
        !try_out(request, aux, current, &plan->registers, &answer, &error))
        return cli_device_fail(&request->device, error);
    if (answer == ANSWER_KEEP)
        return report_aux(cli, request, plan, "kept",
                          _("The backlight is set, and was read back. --restore undoes it."));
    report_aux(cli, request, plan, "unconfirmed",
               _("The change was not confirmed, so the backlight is as it was."));
    return CLI_INCONCLUSIVE;
}

static CliStatus
tune_aux(Cli *cli, Request *request)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsConnection) connection = cli_device_open(cli, &request->device, &error);
    PsAux *aux = connection ? ps_connection_get_aux(connection, &error) : NULL;
    g_autoptr(PsResult) result = aux ? read_panel(request, connection, &error) : NULL;
    PsBacklightState current;

    if (result == NULL)
        return cli_device_fail(&request->device, error);
    if (!ps_backlight_read(result->inspection->dpcd, &current, &error))
        return cli_fail(error);
    if (request->wants_restore &&
        (!ps_backlight_recall(&request->device.device, result->inspection->dpcd, &current,
                              &error) ||
         !ps_aux_set_backlight(aux, &current, &error)))
        return cli_device_fail(&request->device, error);
    if (wants_recommended(request))
        request->wanted.frequency_hz =
            ps_tune_recommend_pwm_hz(result, &current, request->wanted.frame_rate_hz);

    g_autoptr(PsBacklightPlan) plan =
        ps_tune_aux_backlight(result, &current, &request->wanted, &error);
    if (plan == NULL)
        return cli_fail(error);
    if (request->frequency != NULL || request->brightness != NULL)
        return change(cli, request, aux, &current, plan);
    return request->wants_restore
               ? report_aux(cli, request, plan, "restored", _("The earlier backlight is restored."))
               : report_aux(cli, request, plan, "unchanged", _("Nothing was changed."));
}

CliStatus
cli_tune_backlight(Cli *cli)
{
    g_auto(Request) request = {.countdown_s = PS_BACKLIGHT_COUNTDOWN_S};
    const GOptionEntry entries[] = {
        {"frequency", 0, 0, G_OPTION_ARG_STRING, &request.frequency,
         N_("The PWM frequency, or “best” for the recommended one"), "HZ"},
        {"brightness", 0, 0, G_OPTION_ARG_STRING, &request.brightness,
         N_("The duty; for a PWM pin, the lowest to be used"), "PERCENT"},
        {"rate", 0, 0, G_OPTION_ARG_STRING, &request.rate,
         N_("The frame rate, if it is not the EDID’s"), "HZ"},
        CLI_DEVICE_OPTIONS(request.device),
        {"countdown", 0, 0, G_OPTION_ARG_INT, &request.countdown_s,
         N_("How long a change waits to be confirmed (10 s unless given)"), "SECONDS"},
        {"yes", 0, 0, G_OPTION_ARG_NONE, &request.is_confirmed,
         N_("Keep the change without asking"), NULL},
        {"restore", 0, 0, G_OPTION_ARG_NONE, &request.wants_restore,
         N_("Go back to the values before the last change"), NULL},
        {"override", 0, 0, G_OPTION_ARG_NONE, &request.is_overridden,
         N_("Allow values outside the datasheet’s limits"), NULL},
        CLI_CAPTURE_OPTIONS(request.tune),
        CLI_TUNE_OPTIONS(request.tune, "devicetree"),
        {NULL},
    };
    g_autoptr(GError) error = NULL;

    if (!cli_parse(cli, entries, 0, 0, &error) || !read_request(cli, &request, &error))
        return cli_fail(error);
    return request.device.id ? tune_aux(cli, &request) : tune_pin(cli, &request);
}
