namespace BossActors.Supervisor;

/// <summary>Types messages out and takes them in, a character at each interrupt (manual V.E.1 to V.E.3).</summary>
internal sealed class Typing(Boss boss, TypingState state)
{
    /// <summary>The line buffer's first character is always a blank.</summary>
    public const int LongestTypeIn = (ExecutiveMap.LineBufferWords * CharacterSet.PerWord) - 1;

    /// <summary>
    /// Errors can come faster than they can be typed; past this many, the supervisor's messages are dropped.
    /// </summary>
    private const int LongestQueue = 200;

    private static readonly string NewLine = CharacterSet.CarriageReturn.ToString();

    public bool IsBusy =>
        state.KeyboardOpen
        || state.RequestPostponed
        || state.Rest.Length > 0
        || state.Queue.Count > 0
        || boss.Machine.Console.IsTyping;

    /// <summary>Drops whatever was being typed, at a fresh start.</summary>
    public void Reset()
    {
        state.Rest = state.KeyboardOpen || state.Rest.Length > 0 ? NewLine : "";
        state.KeyboardOpen = false;
        state.RequestPostponed = false;
        state.Echo = false;
        state.Queue.Clear();
        Continue();
    }

    public void TypeOut(string message)
    {
        if (state.Queue.Count < LongestQueue)
            state.Queue.Add(message);
        Continue();
    }

    public void KeyboardRequest()
    {
        state.RequestPostponed = true;
        Continue();
    }

    public void KeyboardRelease()
    {
        if (state is { KeyboardOpen: true, RequestPostponed: false } && state.TypedIn.Trim().Length > 0)
            boss.State.TypeIns.Add(state.TypedIn.TrimEnd());

        // With no message, the key only advances the paper (V.D.7).
        if (state.KeyboardOpen)
            state.Rest += NewLine;
        else
            state.Queue.Add("");
        state.KeyboardOpen = false;
        state.RequestPostponed = false;
        Continue();
    }

    public void CharacterInterrupt()
    {
        if (boss.Machine.Console.TakeKey() is { } key && state.KeyboardOpen && state.TypedIn.Length < LongestTypeIn)
        {
            state.TypedIn += key;
            FillLineBuffer(state.TypedIn);
            state.Rest = state.Rest + key;
            state.Echo = true;
        }

        Continue();
    }

    public void FillLineBuffer(string message) =>
        boss.Core.Write(
            ExecutiveMap.LineBuffer,
            CharacterSet.Encode($" {message}", ExecutiveMap.LineBufferWords).AsSpan(0, ExecutiveMap.LineBufferWords)
        );

    private void Continue()
    {
        var console = boss.Machine.Console;
        if (console.IsTyping)
            return;
        if (state.Rest.Length == 0)
        {
            state.Echo = false;
            if (state.Message.Length > 0)
                new ReelRequests(boss).Announced(state.Message);
            state.Message = "";
            if (state.RequestPostponed)
            {
                state.RequestPostponed = false;
                state.KeyboardOpen = true;
                state.TypedIn = "";
                state.Rest = NewLine;
                FillLineBuffer("");
            }
            else if (state.KeyboardOpen)
            {
                console.ActivateKeyboard();
            }
            else if (state.Queue.Count > 0)
            {
                state.Message = state.Queue[0];
                state.Rest = state.Message + NewLine;
                state.Queue.RemoveAt(0);
            }
        }

        if (state.Rest.Length == 0)
            return;
        console.Type(state.Rest[0], state.Echo);
        state.Rest = state.Rest[1..];
    }
}
