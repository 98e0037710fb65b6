using System.Text;
using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>
/// Seeded damage to every kind of input. The outcome must be a result or a clear message.
/// BOSS_MUTATIONS sets the number of cases of each kind, for a long round, and BOSS_FIRST_MUTATION the first seed.
/// </summary>
public sealed class MutationTests : IDisposable
{
    private static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("BOSS_MUTATIONS") ?? "120", null);
    private static readonly int First = int.Parse(
        Environment.GetEnvironmentVariable("BOSS_FIRST_MUTATION") ?? "0",
        null
    );
    private static readonly string[] Pieces =
    [
        "$",
        "*",
        "(",
        ")",
        ",",
        "'",
        "\"",
        "\n",
        " ",
        "-",
        "0",
        "077777",
        "99999999999",
        "{",
        "}",
        "[",
        "]",
        "${",
        "=",
        ".",
        "\\",
        "é",
        "\0",
        "\t",
        "+",
        "/0",
        "END",
        "ORIG",
        "RES",
        "USE",
    ];
    private static readonly string Hello = File.ReadAllText(Repository.Example("hello", "hello.utm"));
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public Task Programs()
    {
        string[] sources =
        [
            Hello,
            .. new[]
            {
                Repository.Example("night-shift", "sort.utm"),
                Repository.Example("payroll", "update.utm"),
            }.Select(File.ReadAllText),
            Encoding.UTF8.GetString(ProgramFile.StandardSymbionts().First().Source),
        ];
        return Try(random =>
            Short()
                .File("p.utm", Mutate(random, random.Next(2) == 0 ? Hello : random.GetItems(sources, 1)[0]))
                .Set("programs = [p.utm]")
                .Deck(["A CARD"])
                .Try(Bench.Call("P") + "wait 4s")
        );
    }

    [Fact]
    public Task Decks()
    {
        byte[][] decks =
        [
            File.ReadAllBytes(Repository.Example("hello", "deck.txt")),
            Encoding.Unicode.GetBytes("\uFEFFTWO BYTES\r\nEACH\r\n"),
            [0x00, 0x90, .. new byte[318]],
        ];
        return Try(random =>
            Short()
                .Program("hello", Hello)
                .File("d.txt", Mutate(random, random.GetItems(decks, 1)[0]))
                .Set("reader.deck = d.txt")
                .Try(Bench.Call("HELLO") + "expect EOJ")
        );
    }

    [Fact]
    public Task System_tapes()
    {
        var tape = Short().Program("hello", Hello).Build("").Tapes[0].Content.ToArray();
        return Try(random =>
        {
            // Most changes leave the records whole, so that the machine gets to read them.
            var damaged = random.Next(4) == 0 ? Mutate(random, tape) : [.. tape];
            var records = TapeFile.Records("t.tap", tape).ToList();
            foreach (
                var record in random
                    .GetItems(records.TakeLast(8).Concat(records.Take(6)).ToArray(), random.Next(1, 4))
                    .Where(record => record.Data.Length > 0 && damaged.Length == tape.Length)
            )
                damaged[
                    record.Offset
                        + 4
                        + (4 * random.Next(Math.Min(random.Next(2) == 0 ? 24 : int.MaxValue, record.Data.Length / 4)))
                        + random.Next(1, 4)
                ] = (byte)random.Next(256);
            return Short().File("t.tap", damaged).Set("tapes.0 = t.tap").Try(Bench.Call("HELLO") + "expect EOJ");
        });
    }

    [Fact]
    public Task Scenarios()
    {
        var text =
            File.ReadAllText(Repository.Example("hello"))
            + File.ReadAllText(Path.Combine(Repository.Root, "hocon", "machine.conf"))
            + "faults = [{ kind = reader-jam, nth = 2 }, { kind = tape-read-error, rate = 0.1 }]\nvars.n = 2\nreader.repeat = ${vars.n}\ntapes { 3 { file = deck.txt, ring = off } }\njitter = 0.1\n";
        return Try(random =>
        {
            var files = Examples.Source("hello").Files;
            files.Add(0, "hello/scenario.conf", Mutate(random, text));
            return BenchRun.Of(Scenario.Read(ScenarioSource.Of("hello/scenario.conf", ["limit=20s"], files)));
        });
    }

    [Fact]
    public Task Type_ins()
    {
        string[] messages =
        [
            "RS KILL 0 CALL CARDTAPE 5",
            "RS KILL 5 CALL HELLO 2",
            "RS 2",
            "S5 GO",
            "GO",
            "DO 100",
            "LI TPSWICH",
            "LO 4545 77",
            "J 4545",
            "MB 0 40",
            "RS RERUN 1",
            "RX HELLO",
            "EI 00 06 00 0030",
            "RS OFF 3",
            "T 4545",
        ];
        return Try(random =>
            Short()
                .Set("limit = 40s")
                .Program("hello", Hello)
                .Deck(["A CARD"])
                .Try(
                    Bench.Call("HELLO")
                        + string.Concat(
                            random
                                .GetItems(messages, 5)
                                .Select(message =>
                                    $"type {(random.Next(2) == 0 ? message : Encoding.UTF8.GetString(Mutate(random, message)).ReplaceLineEndings(" "))}\n{(random.Next(6) == 0 ? "press STOP\n" : "")}"
                                )
                        )
                )
        );
    }

    [Fact]
    public Task Core_full_of_random_words()
    {
        var scenario = Short()
            .Set("limit = 11s")
            .Program("hello", Hello)
            .Deck(Tests.Decks.Numbered(20))
            .Build(Bench.Call("HELLO") + "wait 6s\ntype G\nwait 1s");
        return Try(async random =>
        {
            using var simulation = new Simulation(Bench.Actors, scenario, null);
            await simulation.RunThrough(random.NextInt64(9 * Duration.Second));

            // The executive too, all of it or a scattering, since a wild program can do the same.
            var (from, every) = (
                random.Next(3) == 0 ? 0 : simulation.Boss.State.Principal?.First ?? 2000,
                random.Next(1, 40)
            );
            for (var address = from; address < Core.Largest; address += random.Next(1, every + 1))
                simulation.Machine.Core[address] = new(random.Next(1 << 25));
            await simulation.RunThrough();
            Assert.NotEmpty(
                ReportData.Page(
                    simulation,
                    Summary.Of("", simulation, await simulation.Save(), default),
                    ReportDetail.Of(new(simulation.Chronicle.Events, scenario.Machine.Wiring), scenario),
                    false
                )
            );
        });
    }

    [Fact]
    public async Task Exported_runs()
    {
        await scratch.Record(scratch["first.db"], "hello");
        await Scratch
            .Boss("export", "last", "--store", scratch["first.db"], "--out", scratch["whole.bossrun"])
            .Succeed();
        var (whole, entries) = (
            File.ReadAllBytes(scratch["whole.bossrun"]),
            RunArchive.Read(scratch["whole.bossrun"]).ToList()
        );
        await Try(async random =>
        {
            // One in ten has a sound checksum around an entry that is wrong or missing, as a faulty writer would leave
            // it.
            if (random.Next(10) > 0)
                File.WriteAllBytes(scratch["x.bossrun"], Mutate(random, whole));
            else
                using (var file = File.Create(scratch["x.bossrun"]))
                    RunArchive.Write(file, Spoil(random, entries));

            File.Delete(scratch["second.db"]);
            string[][] commands =
            [
                ["import", scratch["x.bossrun"]],
                ["runs", "last"],
                ["replay", "last", "--out", scratch["again"]],
                ["dump", "last", "--at", "9s"],
                ["explain", "last"],
            ];
            foreach (var command in commands)
            {
                var result = await Scratch.Boss([.. command, "--store", scratch["second.db"]]);
                Assert.True(
                    result.ExitCode == 0 || result.Error.StartsWith("boss: ", StringComparison.Ordinal),
                    result.Error
                );
                if (!File.Exists(scratch["second.db"]))
                    return;
            }
        });
    }

    private static Bench Short() => new Bench().Set("limit = 14s");

    private static async Task Try(Func<Random, Task> attempt)
    {
        var results = 0;
        for (var seed = First; seed < First + Cases; seed++)
        {
            try
            {
                // The limit is no measure of speed: it only turns a hang into a failure that names its seed.
                await Task.Run(() => attempt(new(seed))).WaitAsync(Tools.Patience);
                results++;
            }
            catch (InputException refusal)
            {
                Assert.Matches(@"^\S.*: \S", refusal.Message);
            }
            catch (Exception crash)
            {
                Assert.Fail($"seed {seed}: {crash}");
            }
        }

        Assert.True(results > Cases / 10, "Nearly every case was refused, so little was tried.");
    }

    private static List<ArchiveEntry> Spoil(Random random, List<ArchiveEntry> entries)
    {
        List<ArchiveEntry> spoiled = [.. entries];
        var at =
            random.Next(2) == 0
                ? random.Next(entries.Count)
                : random.Next(entries.FindIndex(entry => entry.Event is not null), entries.Count);
        spoiled.RemoveAt(at);
        try
        {
            if (random.Next(3) > 0 && entries[at].Event is { } happened)
                spoiled.Insert(
                    at,
                    new(entries[at]) { Event = RunEvent.Parser.ParseFrom(Flip(random, happened.ToByteArray())) }
                );
        }
        catch (InvalidProtocolBufferException)
        {
            // Then it stays missing.
        }

        return spoiled;
    }

    private static byte[] Flip(Random random, byte[] bytes)
    {
        bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
        return bytes;
    }

    private static byte[] Mutate(Random random, string text) => Mutate(random, Encoding.UTF8.GetBytes(text));

    private static byte[] Mutate(Random random, byte[] bytes)
    {
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var (at, other) = (random.Next(bytes.Length), random.Next(bytes.Length));
            var end = Math.Min(bytes.Length, at + random.Next(1, 12));
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 or 2 => Flip(random, [.. bytes]),
                3 or 4 => [.. bytes[..at], .. bytes[end..]],
                5 or 6 => [.. bytes[..other], .. bytes[at..end], .. bytes[other..]],
                7 or 8 =>
                [
                    .. bytes[..at],
                    .. Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]),
                    .. bytes[at..],
                ],
                _ when Array.FindIndex(bytes, at, value => char.IsAsciiDigit((char)value)) is >= 0 and var digit =>
                [
                    .. bytes[..digit],
                    .. Encoding.UTF8.GetBytes($"{random.Next(1 << random.Next(1, 20))}"),
                    .. bytes[(digit + 1)..],
                ],
                _ => bytes,
            };
        }

        return bytes;
    }
}
