using System.Globalization;
using System.Text;

namespace BossActors.Host.DebugAdapter;

/// <summary>Cuts the client's stream into messages: a header with a length, an empty line, and so many bytes.</summary>
internal sealed class MessageReader(Stream input)
{
    public const string LengthField = "Content-Length";
    private const int LongestHeader = 4096,
        LongestBody = 16 << 20;

    /// <summary>Waits for the next message. Null if the stream has ended between two.</summary>
    /// <exception cref="InputException">
    /// It cannot be told where this message ends, and so where the next starts.
    /// </exception>
    public byte[]? Read()
    {
        if (ReadHeader() is not { } header)
            return null;
        var body = new byte[LengthIn(header)];
        var count = input.ReadAtLeast(body, body.Length, throwOnEndOfStream: false);
        return count == body.Length
            ? body
            : throw new InputException($"the input ends within a message, after {count} of its {body.Length} bytes");
    }

    private static int LengthIn(List<string> header)
    {
        var text = header
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(field => field[0].Equals(LengthField, StringComparison.OrdinalIgnoreCase))
            ?[1]
            ?? throw new InputException($"a message's header has no {LengthField}");
        return
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var length) && length <= LongestBody
            ? length
            : throw new InputException($"{LengthField} must be a number of bytes up to {LongestBody}, not '{text}'");
    }

    private List<string>? ReadHeader()
    {
        List<string> fields = [];
        var line = new StringBuilder();
        for (var count = 0; count < LongestHeader; count++)
        {
            var next = input.ReadByte();
            if (next < 0)
                return fields.Count + line.Length == 0
                    ? null
                    : throw new InputException("the input ends within a message's header");
            if (next != '\n')
            {
                line.Append((char)next);
                continue;
            }

            var field = line.ToString().TrimEnd('\r');
            line.Clear();
            if (field.Length > 0)
                fields.Add(Checked(field));
            else if (fields.Count > 0)
                return fields;
        }

        throw new InputException($"a message's header is longer than {LongestHeader} bytes");
    }

    private static string Checked(string field) =>
        field.Split(':', 2) is [var name, _] && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? field
            : throw new InputException(
                $"a message must start with a header such as '{LengthField}: 119'; boss dap is for an editor to talk to"
            );
}
