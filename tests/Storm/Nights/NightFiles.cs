using System.Text;

namespace BossActors.Tests.Storm;

/// <summary>Turns a night and its script into the files of an ordinary scenario.</summary>
internal static class NightFiles
{
    public const string ScenarioName = "scenario.conf";

    public static string DeckName(int index) => $"deck{index + 1}.txt";

    public static Dictionary<string, byte[]> Of(Night night, IEnumerable<string> script)
    {
        var files = night.GivenReels.ToDictionary(reel => $"{reel.Name}.tap", reel => reel.Bytes);
        files[ScenarioName] = Text([.. Settings(night)]);
        files["script.txt"] = Text(script);
        files["last.utm"] = Text([SmallPrograms.Last]);
        foreach (var job in night.Jobs)
            files[$"job{job.Number}.utm"] = Text([job.Text]);
        foreach (var (index, deck) in night.Decks.Index())
            files[DeckName(index)] = Text(deck);
        if (night.StartsFromCards)
            files["deck.cbn"] = SmallPrograms.LoaderDeck;
        return files;
    }

    /// <summary>Writes the scenario to a folder, and returns the path to give to <c>boss run</c>.</summary>
    public static string Write(Night night, IEnumerable<string> script, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var (name, content) in Of(night, script))
            File.WriteAllBytes(Path.Combine(folder, name), content);
        return Path.Combine(folder, ScenarioName);
    }

    public static IEnumerable<string> Settings(Night night)
    {
        var tempo = night.Tempo;
        yield return $"seed = {night.Seed}";
        yield return $"programs = [{string.Concat(night.Jobs.Select(job => $"job{job.Number}.utm, "))}last.utm]";
        yield return "operator.file = script.txt";
        yield return $"attendant.handling-time = {tempo.Handling / Duration.Millisecond}ms";
        yield return $"typewriter.characters-per-second = {tempo.CharactersPerSecond}";
        yield return $"tape.start-stop-gap = {tempo.TapeGap / Duration.Millisecond}ms";
        yield return $"reader.deck = {(night.StartsFromCards ? "deck.cbn" : DeckName(0))}";
        yield return $"tapes.{Symbiont.Printer.Entry} = {{ file = {night.PrintReel.Name}.tap, ring = off }}";
        yield return $"tapes.{Symbiont.Punch.Entry} = {{ file = {night.PunchReel.Name}.tap, ring = off }}";
        foreach (var job in night.Jobs.Where(job => job.Producer is null))
        {
            var names = job.InputReels.Select(reel => $"{reel.Name}.tap");
            yield return $"reels.{job.Input} = [{string.Join(", ", names)}]";
        }

        yield return "faults = [";
        foreach (var fault in night.Faults)
            yield return $"  {{ {fault} }}";
        yield return "]";
    }

    private static byte[] Text(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");
}
