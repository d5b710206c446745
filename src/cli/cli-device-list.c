/* device list, doctor, rules and backups: the commands that touch no panel */
#include "cli.h"

#include "base/ps-file.h"
#include "ps-backup.h"
#include "ps-doctor.h"

CliStatus
cli_device_list(Cli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!cli_parse(cli, NULL, 0, 0, &error))
        return cli_fail(error);

    g_autoptr(GArray) devices = ps_device_list();
    cli_begin_list(cli, "devices");
    for (guint i = 0; i < devices->len; i++) {
        const PsDevice *device = &g_array_index(devices, PsDevice, i);

        if (!cli->wants_json) {
            cli_print("%-26s %s", device->id, device->name);
            continue;
        }
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "id", device->id);
        ps_json_add_string(cli->json, "name", device->name);
        ps_json_add_string(cli->json, "driver", device->driver);
        ps_json_add_boolean(cli->json, "can_write", ps_device_can_write(device));
        ps_json_end_object(cli->json);
    }
    cli_end_list(cli);
    if (devices->len == 0 && !cli->wants_json)
        cli_print("%s", _("No device was found; “device doctor” may say why."));
    return CLI_DONE;
}

CliStatus
cli_device_doctor(Cli *cli)
{
    g_autoptr(GError) error = NULL;
    CliStatus status = CLI_DONE;

    if (!cli_parse(cli, NULL, 0, 0, &error))
        return cli_fail(error);

    g_autoptr(GPtrArray) diagnoses = ps_doctor_examine();
    cli_begin_list(cli, "diagnoses");
    for (guint i = 0; i < diagnoses->len; i++) {
        const PsDiagnosis *diagnosis = diagnoses->pdata[i];

        status = diagnosis->remedy ? CLI_FAILED : status;
        if (!cli->wants_json) {
            g_autofree char *text =
                g_strjoin("\n    ", diagnosis->state, diagnosis->remedy, diagnosis->command, NULL);

            cli_print("%s %s: %s", diagnosis->remedy ? "!" : " ", diagnosis->subject, text);
            continue;
        }
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "subject", diagnosis->subject);
        ps_json_add_string(cli->json, "state", diagnosis->state);
        ps_json_add_string(cli->json, "remedy", diagnosis->remedy);
        ps_json_add_string(cli->json, "command", diagnosis->command);
        ps_json_end_object(cli->json);
    }
    cli_end_list(cli);
    return status;
}

CliStatus
cli_device_rules(Cli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) rules = ps_doctor_get_udev_rules();

    if (!cli_parse(cli, NULL, 0, 0, &error) ||
        (!cli->wants_json && !ps_file_write("-", rules, &error)))
        return cli_fail(error);
    if (cli->wants_json) {
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "rules", g_bytes_get_data(rules, NULL));
        ps_json_end_object(cli->json);
    }
    return CLI_DONE;
}

CliStatus
cli_device_backups(Cli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!cli_parse(cli, NULL, 0, 0, &error))
        return cli_fail(error);

    g_autoptr(GPtrArray) paths = ps_backup_list();
    cli_begin_list(cli, "backups");
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *description = ps_backup_describe_file(paths->pdata[i]);

        if (!cli->wants_json) {
            cli_print("%s\n    %s", (char *)paths->pdata[i], description);
            continue;
        }
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "file", paths->pdata[i]);
        ps_json_add_string(cli->json, "contents", description);
        ps_json_end_object(cli->json);
    }
    cli_end_list(cli);
    if (paths->len == 0 && !cli->wants_json)
        cli_print("%s", _("There are no backups; one is made before each write."));
    return CLI_DONE;
}
