using static BossActors.Tests.JobText;

namespace BossActors.Tests.Storm;

/// <summary>A job that copies a file of several reels, block by block, and sets rerun points on the way.</summary>
internal sealed record CopyJob
{
    /// <summary>What the job's first word holds until the operator patches it. The job types it at its end.</summary>
    public const string FirstMark = "NONE";

    public required int Number { get; init; }

    /// <summary>The reels from the library. There are none if the input is another job's output.</summary>
    public required ImmutableArray<DataReel> InputReels { get; init; }

    /// <summary>The job whose saved output this one takes with ASSIGN.</summary>
    public CopyJob Producer { get; init; }

    public required FileEntries Entries { get; init; }

    public required bool SavesOutput { get; init; }

    public required bool HasNextCard { get; init; }

    public required int BlocksPerReel { get; init; }

    public required int BlocksPerPoint { get; init; }

    public string Name => $"JOB{Number}";

    public string Input => Producer?.Output ?? $"IN{Number}";

    public string Output => $"NEW{Number}";

    public string Work => $"WORK{Number}";

    /// <summary>What the output must hold.</summary>
    public ImmutableArray<string> Items => Producer?.Items ?? [.. InputReels.SelectMany(reel => reel.Items)];

    public string Text =>
        Cards()
        + Source(
            $"""
            WRITE: EQU 0300000; READ: EQU 01300000; REWIND: EQU 02100000;
            OLD: EQU TAPES+{Entries.Input}; NEW: EQU TAPES+{Entries.Output}; WORK: EQU TAPES+{Entries.Work ?? 0};
            USE 3;
            MARK: + '{FirstMark}';
            START: {Say($"{Name} BEGINS")}; SLJ OPEN; + NEW;
            {(Entries.Work is null ? "COPY: SLJ NEXT" : ThroughScratch)};
            LA 8,BLOCK; JP 8,$+2; J FINISH;
            LA 8,*(24,21,NEW); OR 8,(WRITE+WHOLE); SLJ PUT;
            LA 8,ROOM; BS 8,(1); SA 8,ROOM; C 8,(0); JG KEEP;
            LA 8,*(24,21,NEW); OR 8,(WRITE+MORE); SLJ PUT; SLJ SWAP; + NEW; LA 8,({BlocksPerReel}); SA 8,ROOM;
            KEEP: SLJ POINT; J COPY;

            FINISH: LA 8,*(24,21,NEW); OR 8,(WRITE+LAST); SLJ PUT; SLJ CLOSE; + OLD; SLJ CLOSE; + NEW;
            LA 15,('{Name} IS     ~'); LA 2,MARK; SLJ SAY; SLJ EOJ;

            NEXT: + 0; LA 8,*(24,21,OLD); OR 8,(READ+BLOCK); SLJ GET;
            LA 8,BLOCK; C 8,(-1); JE $+2; J *NEXT; SLJ SWAP; + OLD; J NEXT+1;

            POINT: + 0; LA 8,UNTIL; BS 8,(1); SA 8,UNTIL; C 8,(0); JG *POINT;
            LA 8,({BlocksPerPoint}); SA 8,UNTIL; SLJ RERUN; J *POINT;

            GET: + 0; SA 8,ASKED; SLJ RTRQ; NOP; LA 8,ASKED; SLJ RTVF; J $-2; J *GET;
            PUT: + 0; SA 8,ASKED; SLJ WTRQ; NOP; LA 8,ASKED; SLJ WTVF; J $-2; SZ ROOM; J *PUT;
            {SmallPrograms.SayRoutine};

            WHOLE: SCAT 61,BLOCK; MORE: SCAT 1,ENDREEL; LAST: SCAT 1,ENDFILE; ENDREEL: - 1; ENDFILE: - 0;
            ROOM: + {BlocksPerReel}; UNTIL: + {BlocksPerPoint}; ASKED: + 0; BLOCK: RES 201;
            END START
            """
        );

    /// <summary>Copies the whole input to the scratch tape, and then takes each block from there.</summary>
    private static string ThroughScratch =>
        """
            FILL: SLJ NEXT; LA 8,*(24,21,WORK); OR 8,(WRITE+WHOLE); SLJ PUT; SLJ POINT; LA 8,BLOCK; JP 8,FILL;
            LA 8,*(24,21,WORK); OR 8,(REWIND); SLJ PUT;
            COPY: LA 8,*(24,21,WORK); OR 8,(READ+BLOCK); SLJ GET
            """;

    private string Cards()
    {
        var cards = HasNextCard ? $"$ NEXT JOB{Number + 1}\n" : "";
        cards += DumpCard;
        if (Producer is not null)
            cards += Card(Input, null, "ASSIGN", Producer.Entries.Output, Entries.Input);
        cards += Card(Input, Entries.Input, "INPUT", Producer is null ? [InputReels.Length] : []);
        cards += Card(Output, Entries.Output, "OUTPUT");
        if (Entries.InputAlternate is { } second)
            cards += Card(Input, second, "ALT", Entries.Input);
        if (Entries.OutputAlternate is { } spare)
            cards += Card(Output, spare, "ALT", Entries.Output);
        if (Entries.Work is { } work)
            cards += Card(Work, work, "SCRACH");
        if (SavesOutput)
            cards += Card(Output, null, "SAVE", Entries.Output);
        return cards;
    }
}

/// <summary>The file entries of a job. Null stands for a file that it does without.</summary>
internal sealed record FileEntries(int Input, int Output, int? InputAlternate, int? OutputAlternate, int? Work);
