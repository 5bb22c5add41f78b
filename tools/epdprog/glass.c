#include "tools/epdprog/glass.h"

#include <stdio.h>

static json_t *json_millivolts(struct value value)
{
    return value.kind == VALUE_PHYSICAL ? json_integer(value.number) : json_null();
}

static void report_vcom(struct session *session, const struct program *program, struct value own)
{
    struct value given = program_setting(program, SETTING_VCOM);
    bool uses_own = given.kind == VALUE_ABSENT && own.kind != VALUE_ABSENT;
    struct value used = uses_own ? own : program_effective_setting(program, SETTING_VCOM);

    session_set(session, "vcom_mv", json_millivolts(used));
    session_set(session, "own_vcom_mv", json_millivolts(own));
    if (uses_own)
        fprintf(stderr, "note: using the panel's own VCOM, %s\n",
                value_text(SETTING_VCOM, own).text);
    else if (own.kind != VALUE_ABSENT && own.number != used.number)
        fprintf(stderr, "note: drawn with a VCOM of %s, but the panel's own is %s\n",
                value_text(SETTING_VCOM, used).text, value_text(SETTING_VCOM, own).text);
}

static void report_sensor(struct session *session, const struct glass_facts *glass)
{
    int32_t sensed_mc = glass->temperature_mc;

    session_set(session, "temperature_mc",
                glass->has_temperature ? json_integer(sensed_mc) : json_null());
    if (glass->has_temperature &&
        (sensed_mc <= session->band.above_mc || sensed_mc > session->band.up_to_mc))
        fprintf(stderr,
                "note: the panel's sensor reads %s, but the band that was used is for %s; "
                "'--temperature sensor' follows it\n",
                quantity_text(sensed_mc, UNIT_CELSIUS).text, temperatures_text(session->band).text);
}

void glass_report(struct session *session, const struct program *program)
{
    const struct glass_facts *glass = device_glass(session->device);

    progress_clear(&session->progress);
    report_vcom(session, program, glass->own_vcom);
    report_sensor(session, glass);
    session_set(session, "lut_read_back", json_boolean(glass->lut_was_read_back));
}
