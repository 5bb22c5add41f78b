#include "programmer/centre/schema.h"

/* Advisory locks are under 1162888268, which is "EPDL" in ASCII. */

/* Rows are only added: an intent and its outcome are one each, and the view shows the later. */
#define RECORDS                                                                                    \
    "CREATE TABLE records ("                                                                       \
    " number bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,"                                     \
    " received_at timestamptz NOT NULL DEFAULT clock_timestamp(),"                                 \
    " started_at text COLLATE \"C\" NOT NULL, serial bigint, id_text text, id_hex text,"           \
    " result text NOT NULL, cause text, message text, exit_code bigint,"                           \
    " burned boolean NOT NULL, verification text,"                                                 \
    " vcom_mv bigint, vcom_measured_mv bigint, vcom_readings_mv text,"                             \
    " vcom_least_mv bigint, vcom_most_mv bigint, cycle_us bigint, steps text,"                     \
    " panel text, station text, adapter text, operator text, tool_version text,"                   \
    " job_sha256 text, image_sha256 text, prior_sha256 text, id_left_hex text,"                    \
    " unit text NOT NULL, attempt text NOT NULL);"                                                 \
    "CREATE UNIQUE INDEX ON records (attempt, (result = 'unfinished'));"                           \
    "CREATE INDEX ON records (unit);"                                                              \
    "CREATE INDEX ON records (serial);"                                                            \
    "CREATE INDEX ON records (started_at);"                                                        \
    "CREATE INDEX ON records (id_text);"                                                           \
    "CREATE INDEX ON records (id_hex);"                                                            \
    "CREATE INDEX ON records (id_left_hex) WHERE id_left_hex IS NOT NULL;"                         \
    "CREATE FUNCTION kind_of(job text, image text, prior text, vcom bigint) RETURNS text"          \
    " IMMUTABLE RETURN job || coalesce(image, '') || coalesce(prior || vcom::text, prior, '');"    \
    "CREATE INDEX ON records (kind_of(job_sha256, image_sha256, prior_sha256, vcom_mv), number)"   \
    " WHERE burned AND result = 'pass' AND id_hex IS NULL;"                                        \
    "CREATE VIEW attempts AS SELECT * FROM records r WHERE NOT EXISTS (SELECT FROM records o"      \
    " WHERE o.attempt = r.attempt AND o.result <> 'unfinished' AND r.result = 'unfinished');"      \
    "CREATE TABLE contents (sha256 text PRIMARY KEY, bytes bytea NOT NULL,"                        \
    " CHECK (sha256 = encode(sha256(bytes), 'hex')));"

#define JOURNALS                                                                                   \
    "CREATE TABLE journals (journal text PRIMARY KEY, station text, heard_at timestamptz,"         \
    " rested_at timestamptz, resting boolean NOT NULL DEFAULT false,"                              \
    " retired boolean NOT NULL DEFAULT false);"

#define LEASES                                                                                     \
    "CREATE TABLE leases (first bigint NOT NULL, last bigint PRIMARY KEY, journal text NOT NULL,"  \
    " leased_at timestamptz NOT NULL DEFAULT now(),"                                               \
    " EXCLUDE USING gist (int8range(first, last, '[]') WITH &&));"                                 \
    "CREATE INDEX ON leases (journal, leased_at);"                                                 \
    "CREATE FUNCTION next_free(low bigint, high bigint) RETURNS bigint RETURN greatest(low,"       \
    " (SELECT max(last) + 1 FROM leases WHERE last >= low AND first <= high),"                     \
    " (SELECT max(serial) + 1 FROM records WHERE serial BETWEEN low AND high));"                   \
    "CREATE FUNCTION lease(holder text, low bigint, high bigint, size bigint) RETURNS boolean"     \
    " LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_advisory_xact_lock(1162888268, 1);"                  \
    " INSERT INTO leases SELECT n, least(n + size - 1, high), holder"                              \
    "  FROM next_free(low, high) n WHERE n <= high;"                                               \
    " RETURN FOUND; END $$;"

/* A claim holds until its attempt has a record, or its journal has come to rest without one. */
#define CLAIMS                                                                                     \
    "CREATE TABLE claims (id_hex text, attempt text, journal text NOT NULL,"                       \
    " station text NOT NULL, claimed_at timestamptz NOT NULL DEFAULT now(),"                       \
    " PRIMARY KEY (id_hex, attempt));"                                                             \
    "CREATE INDEX ON claims (journal);"                                                            \
    "CREATE FUNCTION claim(id text, key text, holder text, place text) RETURNS text"               \
    " LANGUAGE plpgsql AS $$ DECLARE rival text; BEGIN"                                            \
    " PERFORM pg_advisory_xact_lock(1162888268, hashtext(id));"                                    \
    " SELECT c.station INTO rival FROM claims c LEFT JOIN journals j USING (journal)"              \
    "  WHERE c.id_hex = id AND journal <> holder AND (j.rested_at > c.claimed_at) IS NOT TRUE"     \
    "  AND NOT EXISTS (SELECT FROM records r WHERE r.attempt = c.attempt);"                        \
    " IF rival IS NULL THEN"                                                                       \
    "  INSERT INTO claims VALUES (id, key, holder, place) ON CONFLICT DO NOTHING; END IF;"         \
    " RETURN rival; END $$;"

#define START                                                                                      \
    "DO $schema$ BEGIN PERFORM pg_advisory_xact_lock(1162888268, 0);"                              \
    "IF EXISTS (SELECT FROM pg_tables WHERE schemaname = 'epdprog' AND tablename = 'version')"     \
    " THEN RETURN; END IF;"                                                                        \
    "CREATE SCHEMA epdprog;"                                                                       \
    "CREATE TABLE version AS SELECT 1 AS version;"

const char centre_schema[] = START RECORDS JOURNALS LEASES CLAIMS "END $schema$";
