using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>What the machine has typed since an <c>expect</c> last matched.</summary>
internal sealed class Transcript(OperatorState state)
{
    private const int Longest = 64 * 1024;

    public void Add(string line)
    {
        var unread = $"{state.Unread}{TypedText.Normalize(line)}\n";
        state.Unread = unread.Length > Longest ? unread[^Longest..] : unread;
    }

    public bool Has(IEnumerable<string> texts) =>
        texts.All(text => state.Unread.Contains(text, StringComparison.Ordinal));

    public void ReadPast(IEnumerable<string> texts) =>
        state.Unread = state.Unread[
            texts.Max(text => state.Unread.IndexOf(text, StringComparison.Ordinal) + text.Length)..
        ];
}
