using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>The tables of the crawl store. Times are milliseconds since 1970, switches are 0 or 1, and enums are their codes.</summary>
internal static class CrawlSchema
{
    private const string Version1 = """
        CREATE TABLE jobs (
            id {id},
            name TEXT NOT NULL UNIQUE,
            state TEXT NOT NULL,
            problem TEXT,                     -- why a failed job stopped
            settings TEXT NOT NULL,           -- JSON: the settings that differ from the node's own
            key_seed BIGINT NOT NULL,         -- seeds the URL hash, so that no site can craft collisions
            rules TEXT NOT NULL,              -- the rules that judged the skipped URLs
            revision BIGINT NOT NULL,         -- grows when seeds or settings change
            max_pages BIGINT,
            limits_depth BIGINT NOT NULL,
            created_at BIGINT NOT NULL,
            updated_at BIGINT NOT NULL
        );
        CREATE TABLE seeds (
            job BIGINT NOT NULL,
            key_high BIGINT NOT NULL,
            url TEXT NOT NULL,
            revision BIGINT NOT NULL,         -- the job's revision when this row last changed
            sets_scope BIGINT NOT NULL,
            opens_host BIGINT NOT NULL,       -- its host and port may be private
            PRIMARY KEY (job, key_high)
        );
        CREATE INDEX seeds_by_revision ON seeds (job, revision);
        CREATE TABLE nodes (
            id TEXT PRIMARY KEY,
            address TEXT NOT NULL,
            heartbeat BIGINT NOT NULL         -- grows while the node lives
        );
        CREATE TABLE hosts (
            host TEXT NOT NULL,
            job BIGINT NOT NULL,
            has_work BIGINT NOT NULL,
            owner TEXT,                       -- the node that holds the lease
            token BIGINT NOT NULL,            -- grows with each lease; a commit must bring the current one
            ready_at BIGINT NOT NULL,         -- the earliest next request
            last_request_at BIGINT,
            PRIMARY KEY (host, job)
        );
        CREATE INDEX hosts_waiting ON hosts (job, ready_at) WHERE has_work = 1 AND owner IS NULL;
        CREATE INDEX hosts_owned ON hosts (job, owner) WHERE owner IS NOT NULL;
        CREATE TABLE urls (
            id {id},
            job BIGINT NOT NULL,
            key_high BIGINT NOT NULL,
            key_low BIGINT NOT NULL,
            url TEXT NOT NULL,
            host TEXT NOT NULL,
            kind TEXT NOT NULL,
            priority BIGINT NOT NULL,         -- lower goes first
            depth BIGINT NOT NULL,
            redirects BIGINT NOT NULL,
            embeds BIGINT NOT NULL,
            via BIGINT,                       -- the URL that links or redirects here
            referrer BIGINT,                  -- the document that began the load
            referrer_policy TEXT,
            request TEXT,                     -- JSON: a script's method, headers and body, which are part of the key
            after_cookie BIGINT NOT NULL,     -- a redirect on the way here set a cookie
            returns BIGINT NOT NULL,          -- how often such redirects have come back here
            outcome TEXT NOT NULL,
            reason TEXT,
            detail TEXT,
            retry BIGINT NOT NULL,            -- 0 never, 1 for a better link, 2 in the next run
            status BIGINT,
            content_type TEXT,
            size BIGINT,
            digest TEXT,
            title TEXT,
            fetched_at BIGINT,
            elapsed_ms BIGINT,
            redirects_to TEXT,
            truncated TEXT,
            robots TEXT,
            etag TEXT,
            last_modified TEXT,
            record_file BIGINT,               -- this fetch's response or revisit record
            record_offset BIGINT,
            record_length BIGINT,
            payload_file BIGINT,              -- the record that holds the body: the same one, unless that is a revisit
            payload_offset BIGINT,
            payload_length BIGINT,
            payload_id TEXT,
            payload_date BIGINT
        );
        CREATE UNIQUE INDEX urls_by_key ON urls (key_high, key_low, job);
        CREATE INDEX urls_queued ON urls (job, host, priority, id) WHERE outcome = 'queued';
        CREATE INDEX urls_over_budget ON urls (job, id) WHERE reason = 'max-pages';
        CREATE INDEX urls_to_retry ON urls (job, id) WHERE retry = 2;
        CREATE TABLE links (
            url {key},
            targets {bytes} NOT NULL          -- each target's key_high, little-endian, plus 1 if it lies one level deeper
        );
        CREATE TABLE robots (
            job BIGINT NOT NULL,
            origin TEXT NOT NULL,
            fetched_at BIGINT NOT NULL,
            body {bytes} NOT NULL,
            PRIMARY KEY (job, origin)
        );
        CREATE TABLE files (
            id {id},
            job BIGINT NOT NULL,
            path TEXT NOT NULL,               -- from the job's archive folder
            length BIGINT,                    -- up to the last committed record; NULL for an earlier crawl's file
            owner TEXT                        -- the node that has it open
        );
        CREATE UNIQUE INDEX files_by_path ON files (job, path);
        CREATE TABLE findings (
            job BIGINT NOT NULL,
            url BIGINT NOT NULL,
            kind TEXT NOT NULL,
            rule TEXT NOT NULL,
            subject TEXT NOT NULL,
            detail TEXT NOT NULL
        );
        CREATE INDEX findings_by_url ON findings (job, url);
        CREATE TABLE screenshots (
            url {key},
            job BIGINT NOT NULL,
            state TEXT NOT NULL,
            owner TEXT,
            attempts BIGINT NOT NULL,
            file TEXT,
            note TEXT,
            final_url TEXT,                   -- from here on: what the page was after its scripts
            fields TEXT,                      -- JSON, from the operator's script
            text TEXT,
            html {bytes}                      -- gzip
        );
        CREATE INDEX screenshots_waiting ON screenshots (job, url) WHERE state = 'waiting';
        CREATE TABLE cookies (
            job BIGINT NOT NULL,
            site TEXT NOT NULL,
            revision BIGINT NOT NULL,
            writer TEXT NOT NULL,             -- the node that saved them
            cookies TEXT NOT NULL,
            PRIMARY KEY (job, site)
        );
        CREATE INDEX cookies_by_revision ON cookies (job, revision);
        CREATE TABLE security_changes (
            id BIGINT PRIMARY KEY,
            kind TEXT NOT NULL,
            change TEXT NOT NULL              -- JSON; a cluster's nodes apply them in order
        );
        CREATE TABLE tallies (
            job BIGINT NOT NULL,
            name TEXT NOT NULL,
            value BIGINT NOT NULL,
            PRIMARY KEY (job, name)
        );
        """;

    /// <summary>"ASCR", for ActorStack crawl.</summary>
    private const int ApplicationId = 0x41534352;

    public static Schema ForSqlite { get; } = In(id: "INTEGER PRIMARY KEY AUTOINCREMENT", key: "INTEGER PRIMARY KEY", bytes: "BLOB");

    /// <summary>The schema in a dialect's words for a generated key, a given key and a byte string.</summary>
    public static Schema In(string id, string key, string bytes) => new(
        "crawl store",
        ApplicationId,
        Version1.Replace("{id}", id, StringComparison.Ordinal).Replace("{key}", key, StringComparison.Ordinal)
            .Replace("{bytes}", bytes, StringComparison.Ordinal));
}
