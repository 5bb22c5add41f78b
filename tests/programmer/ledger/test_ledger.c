#include "tests/support/testing.h"

#include "programmer/ledger/ledger.h"

struct found {
    size_t count;
    struct record last;
};

static int open_scratch(void **state)
{
    struct ledger *ledger;
    struct error error;

    assert_succeeds(ledger_open("scratch", LEDGER_SCRATCH, &ledger, &error), &error);
    *state = ledger;
    return 0;
}

static int close_scratch(void **state)
{
    ledger_close(*state);
    return 0;
}

static struct record attempt(int64_t serial, const char *result)
{
    struct record record;
    struct error error;

    assert_succeeds(record_start(&record, &error), &error);
    record.serial = serial;
    record.burned = true;
    RECORD_SET(record.result, result);
    RECORD_SET(record.station, "here");
    return record;
}

static void put(struct ledger *ledger, struct record record)
{
    struct error error;

    assert_succeeds(ledger_put(ledger, &record, &error), &error);
}

static bool keep(void *context, const struct record *record, struct error *error)
{
    struct found *found = context;

    (void)error;
    found->count++;
    found->last = *record;
    return true;
}

static struct found find(struct ledger *ledger, enum ledger_selection selection, const char *value)
{
    struct ledger_query query = {.selection = selection, .value = value};
    struct found found = {0};
    struct error error;

    assert_succeeds(ledger_each(ledger, query, keep, &found, &error), &error);
    return found;
}

static int64_t next_serial(struct ledger *ledger, int64_t first, int64_t last)
{
    struct error error;
    int64_t serial;

    assert_succeeds(ledger_next_serial(ledger, first, last, &serial, &error), &error);
    return serial;
}

TEST(keeps_every_field_at_its_longest)
{
    struct record record;

    record_clear(&record);
    for (int64_t i = 0; record_fields[i].name; i++) {
        char *member = (char *)&record + record_fields[i].offset;

        if (field_is_number(&record_fields[i]))
            memcpy(member, &i, sizeof(i));
        else
            memset(member, '"' + (int)i, record_fields[i].size - 1);
    }
    put(*state, record);

    struct found found = find(*state, LEDGER_ALL, NULL);
    json_t *written = record_to_json(&record);
    json_t *read = record_to_json(&found.last);
    assert_true(json_equal(written, read));
    json_decref(written);
    json_decref(read);
}

TEST(never_goes_back_to_a_serial_whatever_became_of_it)
{
    assert_int_equal(next_serial(*state, 10, 13), 10);
    put(*state, attempt(10, RESULT_FAIL));
    put(*state, attempt(12, RESULT_UNFINISHED));
    put(*state, attempt(500, RESULT_PASS));
    assert_int_equal(next_serial(*state, 10, 13), 13);
    assert_int_equal(next_serial(*state, 10, 12), RECORD_NO_NUMBER);
    assert_int_equal(next_serial(*state, 0, 9), 0);
}

TEST(completes_an_intent_but_never_changes_an_outcome)
{
    struct record record = attempt(1, RESULT_UNFINISHED);

    put(*state, record);
    RECORD_SET(record.result, RESULT_FAIL);
    put(*state, record);
    RECORD_SET(record.result, RESULT_PASS);
    put(*state, record);

    struct found found = find(*state, LEDGER_ALL, NULL);
    assert_int_equal(found.count, 1);
    assert_string_equal(found.last.result, RESULT_FAIL);
}

TEST(undoes_a_transaction_that_failed)
{
    struct error error;

    assert_succeeds(ledger_begin(*state, &error), &error);
    put(*state, attempt(1, RESULT_UNFINISHED));
    assert_false(ledger_end(*state, false, &error));
    assert_int_equal(next_serial(*state, 1, 9), 1);
}

TEST(a_unit_is_interrupted_until_it_passes)
{
    struct record first = attempt(1, RESULT_UNFINISHED);
    struct record second = attempt(1, RESULT_PASS);

    put(*state, first);
    assert_int_equal(find(*state, LEDGER_INTERRUPTED, NULL).count, 1);
    assert_int_equal(find(*state, LEDGER_INTERRUPTED, "another run").count, 1);
    assert_int_equal(find(*state, LEDGER_INTERRUPTED, first.attempt + 24).count, 0);
    RECORD_SET(second.unit, first.unit);
    put(*state, second);
    assert_int_equal(find(*state, LEDGER_INTERRUPTED, NULL).count, 0);
}

TEST(keeps_contents_under_their_hash)
{
    char sha256[RECORD_HASH_SIZE];
    struct buffer contents = {0};
    struct error error;

    for (int i = 0; i < 2; i++)
        assert_succeeds(ledger_put_contents(*state, (const uint8_t *)"abc", 3, sha256, &error),
                        &error);
    /* FIPS 180-2, appendix B.1 */
    assert_string_equal(sha256, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    assert_succeeds(ledger_get_contents(*state, sha256, &contents, &error), &error);
    assert_string_equal(buffer_text(&contents), "abc");
    buffer_free(&contents);
}

#define WITH_LEDGER(test) cmocka_unit_test_setup_teardown(test, open_scratch, close_scratch)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_LEDGER(keeps_every_field_at_its_longest),
        WITH_LEDGER(never_goes_back_to_a_serial_whatever_became_of_it),
        WITH_LEDGER(completes_an_intent_but_never_changes_an_outcome),
        WITH_LEDGER(undoes_a_transaction_that_failed),
        WITH_LEDGER(a_unit_is_interrupted_until_it_passes),
        WITH_LEDGER(keeps_contents_under_their_hash),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
