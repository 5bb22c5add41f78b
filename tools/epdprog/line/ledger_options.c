#include "tools/epdprog/line/ledger_options.h"

#include <inttypes.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "lutlib/base/names.h"
#include "lutlib/base/quantity.h"
#include "programmer/line/id_template.h"

const struct cli_option ledger_output_option = {
    .name = "output", .letter = 'o', .value = "FILE", .help = "write here, not to standard output"};
const struct cli_option ledger_json_option = {.name = "json", .help = "the same as -f json"};
const struct cli_option ledger_serial_option = {
    .name = "serial", .value = "NUMBER", .help = "the unit with this serial"};
const struct cli_option ledger_id_option = {
    .name = "id", .value = "ID", .help = "the unit with this ID, as text or in hex"};
const struct cli_option ledger_unit_option = {
    .name = "unit", .value = "KEY", .help = "the unit with this key, from an export"};
const struct cli_option station_option = {
    .name = "station", .value = "NAME", .help = "for the record; the host's name by default"};
const struct cli_option operator_option = {
    .name = "operator", .value = "NAME", .help = "for the record; the user's name by default"};

bool ledger_choose_format(const struct cli_arguments *arguments, const struct cli_option *option,
                          const char *const names[], int *format, struct error *error)
{
    const char *output = cli_value(arguments, &ledger_output_option);
    const char *extension = output ? path_extension(output) : "";
    bool wants_json = cli_has(arguments, &ledger_json_option);

    if (names_equal(extension, "htm"))
        extension = "html";
    *format = names_find(names, wants_json ? "json" : extension);
    *format = MAX(*format, 0);
    if (!cli_choice(arguments, option, names, format, error))
        return false;
    if (wants_json && strcmp(names[*format], "json") != 0)
        return FAIL(error, STATUS_USAGE, "--json and -f %s disagree; keep one", names[*format]);
    return true;
}

const char *ledger_output_path(const struct cli_arguments *arguments)
{
    const char *output = cli_value(arguments, &ledger_output_option);

    return output ? output : "-";
}

bool ledger_choose_unit(const struct cli_arguments *arguments, struct unit_choice *choice,
                        struct error *error)
{
    const char *serial_text = cli_value(arguments, &ledger_serial_option);
    const char *id = cli_value(arguments, &ledger_id_option);
    const char *key = cli_value(arguments, &ledger_unit_option);
    int64_t serial;

    *choice = (struct unit_choice){0};
    if ((serial_text != NULL) + (id != NULL) + (key != NULL) > 1)
        return FAIL(error, STATUS_USAGE, "--serial, --id and --unit each name a unit; keep one");
    if (id || key)
        choice->query =
            (struct ledger_query){id ? LEDGER_WITH_ID : LEDGER_OF_UNIT, .value = id ? id : key};
    if (!serial_text)
        return true;
    if (!integer_parse(serial_text, 0, SERIAL_MAX, NO_PLACE, &serial, error))
        return cli_blame(&ledger_serial_option, error);
    snprintf(choice->serial, sizeof(choice->serial), "%" PRId64, serial);
    choice->query = (struct ledger_query){LEDGER_WITH_SERIAL, .value = choice->serial};
    return true;
}

static bool read_name(const struct cli_arguments *arguments, const struct cli_option *option,
                      char name[RECORD_NAME_SIZE], struct error *error)
{
    const char *given = cli_value(arguments, option);

    if (!given)
        return true;
    if (!given[0] || strlen(given) >= RECORD_NAME_SIZE)
        return FAIL(error, STATUS_USAGE, "--%s takes a name of 1 to %d bytes", option->name,
                    RECORD_NAME_SIZE - 1);
    memcpy(name, given, strlen(given) + 1);
    return true;
}

bool ledger_choose_signature(const struct cli_arguments *arguments, struct signature *signature,
                             struct error *error)
{
    const struct passwd *user = getpwuid(getuid());

    *signature = (struct signature){0};
    if (gethostname(signature->station, sizeof(signature->station) - 1) != 0 ||
        !signature->station[0])
        RECORD_SET(signature->station, "unnamed");
    RECORD_SET(signature->operator_name, user ? user->pw_name : "");
    return read_name(arguments, &station_option, signature->station, error) &&
           read_name(arguments, &operator_option, signature->operator_name, error);
}
