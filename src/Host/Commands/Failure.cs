using BossActors.Host.Common;

namespace BossActors.Host.Commands;

/// <summary>What an exception means to the user: an exit code, and its cause in plain words.</summary>
internal sealed record Failure(int Code, string Cause)
{
    /// <summary>
    /// Looks through whatever an actor or a task has wrapped it in. Null means a fault in this program.
    /// </summary>
    public static Failure? Of(Exception error) =>
        error switch
        {
            InputException => new(ExitCode.BadInput, error.Message),
            IOException or InvalidDataException or UnauthorizedAccessException => new(
                ExitCode.SystemFailed,
                error.Message
            ),
            OutOfMemoryException => new(ExitCode.SystemFailed, "there is not enough memory to go on"),
            _ when OutputFile.MeansTooLarge(error) => new(
                ExitCode.SystemFailed,
                $"a file would be {OutputFile.TooLarge}"
            ),
            _ => error.InnerException is { } inner ? Of(inner) : null,
        };

    /// <summary>The last resort, so that nothing ends the process without a documented code.</summary>
    public static int ReportAny(Exception error, Terminal terminal)
    {
        var failure = Of(error) ?? new(ExitCode.SystemFailed, $"this is a fault in boss itself: {error}");
        try
        {
            terminal.Fail(failure.Cause);
        }
        catch (Exception unsaid) when (Of(unsaid) is not null)
        {
            // The standard error cannot be written either, so the code is all that is left.
        }

        return failure.Code;
    }
}
