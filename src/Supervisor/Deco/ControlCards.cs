namespace BossActors.Supervisor;

/// <summary>Collects the control cards (manual III.F) and tape assignment cards at the head of a program.</summary>
internal sealed class ControlCards
{
    private const string OnlySymbiontDefines =
        "only a symbiont may have a DEF card (manual III.H.3.a); it needs a SYM card";

    /// <summary>A symbol takes at most four words of the preamble (III.G).</summary>
    private const int LongestSymbol = 4 * CharacterSet.PerWord;

    private static readonly string[] Operators = ["NEXT", "HOLD", "SYM", "DEF"];
    private readonly Dictionary<string, Place> seen = [];
    private Place? principalsCard;

    public string Next { get; private set; } = "";

    public (Address First, Address Last) Hold { get; private set; }

    public bool IsSymbiont => seen.ContainsKey("SYM");

    public int Alignment { get; private set; }

    public List<string> Undefined { get; } = [];

    public List<AssignmentCard> Assignments { get; } = [];

    /// <summary>In a text file, <c>$</c> in column 1 and a blank in column 2 stand for the 12-0-2 punch.</summary>
    public static bool IsControlCard(SourceLine line) => line.Text.StartsWith("$ ", StringComparison.Ordinal);

    /// <summary>Takes a line, or returns false if it is the first line of source.</summary>
    public bool TryTake(SourceLine line)
    {
        try
        {
            return TakeAnyCard(line);
        }
        catch (InputException)
            when (CommonMistakes.CauseIn(IsControlCard(line) ? line.Text[2..] : line.Text) is { } mistake)
        {
            throw new InputException(line.Place, mistake);
        }
    }

    public void Check(Place file)
    {
        if (!IsSymbiont && seen.TryGetValue("DEF", out var def))
            throw new InputException(def, OnlySymbiontDefines);
        if (IsSymbiont && seen.ContainsKey("NEXT"))
            throw new InputException(seen.GetValueOrDefault("NEXT", file), "a symbiont cannot have a NEXT card");
        if (IsSymbiont && principalsCard is { } card)
        {
            throw new InputException(
                card,
                "a symbiont cannot have an ALT, ASSIGN, DUMP or DIAG card (manual III.I.4.f)"
            );
        }
    }

    private bool TakeAnyCard(SourceLine line)
    {
        var text = Statement.WithoutComment(line.Text.ToUpperInvariant());
        if (IsControlCard(line))
        {
            Take(line.Place, text[1..].Split([' ', ','], StringSplitOptions.RemoveEmptyEntries));
        }
        else if (text.Trim().Length > 0)
        {
            if (AssignmentCard.Parse(line) is not { } card)
                return false;
            Assignments.Add(card);
            if (
                card.Operation
                is AssignmentOperation.Alt
                    or AssignmentOperation.Assign
                    or AssignmentOperation.Dump
                    or AssignmentOperation.Diag
            )
                principalsCard ??= line.Place;
        }

        return true;
    }

    private void Take(Place place, string[] words)
    {
        var operation = words.FirstOrDefault("");
        if (!seen.TryAdd(operation, place) && operation != "DEF")
            throw new InputException(place, $"a program has only one {operation} card");
        switch (words)
        {
            case ["NEXT", var name] when SystemTape.IsProgramName(name):
                Next = name;
                break;
            case ["HOLD", var from, var to]
                when Octal.ParseNumber(from) is { } first
                    && Octal.ParseNumber(to) is { } last and < Core.Largest
                    && first <= last:
                Hold = (first, last);
                break;
            case ["SYM", var kind and ("R" or "H" or "A")]:
                Alignment =
                    kind == "R" ? 1
                    : kind == "H" ? FunctionSpecification.CardAlignment
                    : 0;
                break;
            case ["DEF", _, ..]
                when words.Skip(1).All(symbol => Statement.IsName(symbol) && symbol.Length <= LongestSymbol):
                Undefined.AddRange(words.Skip(1));
                break;
            default:
                throw new InputException(
                    place,
                    operation switch
                    {
                        "NEXT" => "NEXT takes the name of a program",
                        "HOLD" => "HOLD takes the first and the last address to keep",
                        "SYM" => "SYM takes R (relocatable), H (relocatable by 0100) or A (absolute)",
                        "DEF" => $"DEF takes names of at most {LongestSymbol} letters and digits",
                        "DUMP" or "DIAG" =>
                            $"{operation} is a tape assignment card, without the $: write \"{operation}   01 {operation}\"",
                        _ => $"'{operation}' is not a control card{Suggestion.For(operation, Operators)}",
                    }
                );
        }
    }
}
