namespace BossActors.Tests.Storm;

internal enum Wrong
{
    /// <summary>The simulator threw an exception.</summary>
    Crash,
    BootFailed,
    LoaderFailed,
    ConsoleDead,

    /// <summary>A job ended, nothing was said against its files, and its output is not its input.</summary>
    JobOutput,

    /// <summary>A closed output was right at the end of its job, and not at the end of the night.</summary>
    OutputSpoiledLater,

    /// <summary>A job is gone, though it did not end and no accepted message ended it.</summary>
    JobVanished,

    /// <summary>A job with sound files never ended, though the operator answered everything.</summary>
    JobStalled,

    /// <summary>A patch that was accepted did not last, or one that was refused did.</summary>
    Patch,

    /// <summary>BOSS denies a rerun point that it announced.</summary>
    RerunPointDenied,

    /// <summary>DONE, but the lines or cards are not one whole copy of a reel, or the count is false.</summary>
    Listing,

    /// <summary>Lines or cards came out that nobody asked for, or that no message accounts for.</summary>
    StrayListing,

    /// <summary>DONE, but the cards are not on tape once each and in order, or the count is false.</summary>
    CardsOnTape,

    /// <summary>Cards that an earlier DONE counted are no longer on tape.</summary>
    CardsErased,
    SymbiontStalled,
}

internal sealed record Verdict(Wrong Kind, string Detail)
{
    public override string ToString() => $"{Kind}: {Detail}";

    /// <summary>Says where two lists of items part, or returns null if they are the same.</summary>
    public static string Difference(IReadOnlyList<string> expected, IReadOnlyList<string> found)
    {
        var same = expected.Zip(found).TakeWhile(pair => pair.Item1 == pair.Item2).Count();
        if (same == expected.Count && same == found.Count)
            return null;
        var wanted = expected.ElementAtOrDefault(same) ?? "the end";
        return $"item {same + 1} should be {wanted}, and is {found.ElementAtOrDefault(same) ?? "missing"}";
    }
}
