namespace BossActors.Tests.Storm;

/// <summary>BOSS does not deny a rerun point that it announced, unless it has said that the point is lost.</summary>
internal sealed class RerunWitness : IWitness
{
    /// <summary>The points asked for and not yet answered. Zero stands for one that had not been announced.</summary>
    private readonly List<int> asked = [];

    /// <summary>The points from 1 to this are on the dump tape.</summary>
    private int lastPoint;

    public Verdict Read(LogLine line)
    {
        if (line.ByOperator)
        {
            if (!line.Has("^RS RERUN"))
                return null;
            var wanted = line.Number(@"^RS RERUN (\d+)") ?? lastPoint;
            asked.Add(wanted <= lastPoint ? wanted : 0);
            return null;
        }

        if (line.Has(Patterns.JobLoaded) || line.Has("RERUN POINTS LOST"))
            lastPoint = 0;
        if (line.Number(@"^RERUN POINT (\d+) ON") is { } point)
            lastPoint = point;
        if (line.Number(@"RERUN FROM POINT (\d+)") is { } restart)
        {
            lastPoint = restart;
            asked.Remove(restart);
        }

        if (line.Text != "NO SUCH RERUN POINT")
            return null;
        var absent = asked.FindIndex(wanted => wanted == 0 || wanted > lastPoint);
        if (absent < 0)
            return new(Wrong.RerunPointDenied, $"{lastPoint} points were announced");
        asked.RemoveAt(absent);
        return null;
    }
}
