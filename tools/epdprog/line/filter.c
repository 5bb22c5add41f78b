#include "tools/epdprog/line/filter.h"

#include <ctype.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "formats/base/file.h"

#define LEAST_HASH_DIGITS 6

const struct cli_option filter_since_option = {
    .name = "since",
    .value = "TIME",
    .help = "from this local time, as in \"2026-03-02 06:00\"; add Z for UTC"};
const struct cli_option filter_until_option = {
    .name = "until", .value = "TIME", .help = "before this time"};
const struct cli_option filter_job_option = {
    .name = "job", .value = "JOB", .help = "under this job file, or a job_sha256 that starts so"};
const struct cli_option filter_station_option = {
    .name = "station", .value = "NAME", .help = "at this station"};
const struct cli_option filter_operator_option = {
    .name = "operator", .value = "NAME", .help = "by this operator"};

static const char time_pattern[] = "^([0-9]{4})-([0-9]{2})-([0-9]{2})"
                                   "([T ]([0-9]{2}):([0-9]{2})(:([0-9]{2})(\\.([0-9]{3}))?)?)?"
                                   "(Z|([-+])([01][0-9]):?([0-5][0-9])?)?$";

/* The pattern's groups. */
enum {
    YEAR = 1,
    MONTH,
    DAY,
    HOUR = 5,
    MINUTE,
    SECOND = 8,
    MILLISECOND = 10,
    ZONE,
    ZONE_SIGN,
    ZONE_HOURS,
    ZONE_MINUTES,
    GROUP_COUNT
};

static int number_in(const char *text, regmatch_t group)
{
    int number = 0;

    for (regoff_t i = group.rm_so; i < group.rm_eo; i++)
        number = 10 * number + (text[i] - '0');
    return number;
}

static bool split_time(const char *text, regmatch_t groups[GROUP_COUNT])
{
    regex_t pattern;

    if (regcomp(&pattern, time_pattern, REG_EXTENDED) != 0)
        return false;
    bool matches = regexec(&pattern, text, GROUP_COUNT, groups, 0) == 0;
    regfree(&pattern);
    return matches;
}

/* Spells the time as started_at does. */
static bool parse_time(const char *text, char utc[RECORD_TIME_SIZE], struct error *error)
{
    regmatch_t groups[GROUP_COUNT];

    if (!split_time(text, groups))
        return FAIL(error, STATUS_USAGE,
                    "write a time as 2026-03-02, \"2026-03-02 06:00\" or 2026-03-02T06:00:00Z");

    const struct tm written = {
        .tm_year = number_in(text, groups[YEAR]) - 1900,
        .tm_mon = number_in(text, groups[MONTH]) - 1,
        .tm_mday = number_in(text, groups[DAY]),
        .tm_hour = number_in(text, groups[HOUR]),
        .tm_min = number_in(text, groups[MINUTE]),
        .tm_sec = number_in(text, groups[SECOND]),
        .tm_isdst = -1,
    };
    struct tm parts = written;
    time_t moment = groups[ZONE].rm_so < 0 ? mktime(&parts) : timegm(&parts);
    int ahead_s =
        3600 * number_in(text, groups[ZONE_HOURS]) + 60 * number_in(text, groups[ZONE_MINUTES]);

    moment += ahead_s > 0 && text[groups[ZONE_SIGN].rm_so] == '-' ? ahead_s : -ahead_s;
    if (parts.tm_mon != written.tm_mon || parts.tm_mday != written.tm_mday ||
        parts.tm_min != written.tm_min)
        return FAIL(error, STATUS_USAGE, "there is no such time as %s", text);

    size_t length = strftime(utc, RECORD_TIME_SIZE, "%Y-%m-%dT%H:%M:%S", gmtime_r(&moment, &parts));
    if (length != strlen("2026-03-02T06:00:00"))
        return FAIL(error, STATUS_USAGE, "the year must be from 1000 to 9999, in UTC");
    snprintf(utc + length, RECORD_TIME_SIZE - length, ".%03dZ",
             number_in(text, groups[MILLISECOND]));
    return true;
}

static bool read_time(const struct cli_arguments *arguments, const struct cli_option *option,
                      char utc[RECORD_TIME_SIZE], const char **term, struct error *error)
{
    const char *text = cli_value(arguments, option);

    *term = text ? utc : NULL;
    return !text || parse_time(text, utc, error) || cli_blame(option, error);
}

static bool read_job(const char *job, char sha256[RECORD_HASH_SIZE], struct error *error)
{
    size_t digits = strspn(job, "0123456789abcdefABCDEF");
    struct buffer source = {0};

    if (!job[digits] && digits >= LEAST_HASH_DIGITS && digits < RECORD_HASH_SIZE &&
        access(job, F_OK) != 0) {
        for (size_t i = 0; i <= digits; i++)
            sha256[i] = (char)tolower(job[i]);
        return true;
    }

    bool ok = file_read(job, FILE_MAX_BYTES, &source, error);
    ledger_hash((const uint8_t *)buffer_text(&source), source.length, sha256);
    buffer_free(&source);
    return ok;
}

bool filter_choose(const struct cli_arguments *arguments, struct filter_choice *choice,
                   struct error *error)
{
    const char *job = cli_value(arguments, &filter_job_option);
    struct ledger_filter *filter = &choice->filter;

    *filter = (struct ledger_filter){
        .job = job ? choice->job : NULL,
        .station = cli_value(arguments, &filter_station_option),
        .operator_name = cli_value(arguments, &filter_operator_option),
    };
    if (!read_time(arguments, &filter_since_option, choice->since, &filter->since, error) ||
        !read_time(arguments, &filter_until_option, choice->until, &filter->until, error))
        return false;
    if (filter->since && filter->until && strcmp(filter->since, filter->until) >= 0)
        return FAIL(error, STATUS_USAGE,
                    "--until must be after --since; a date alone means the start of that day");
    return !job || read_job(job, choice->job, error);
}

void filter_note_nothing(const struct ledger_filter *filter)
{
    if (filter->since || filter->until || filter->job || filter->station || filter->operator_name)
        fprintf(stderr, "Note: no attempt passes these filters%s.\n",
                filter->job ? "; a job file that was edited since is another job" : "");
}
