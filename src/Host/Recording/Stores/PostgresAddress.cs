using System.Text.RegularExpressions;
using BossActors.Host.Common;
using Npgsql;

namespace BossActors.Host.Recording;

/// <summary>Where a PostgreSQL store is, from a URL, psql's pairs or Npgsql's connection string.</summary>
/// <param name="Shown">What to call it. It has no password, and will do for <c>--store</c>.</param>
internal sealed partial record PostgresAddress(string Shown, NpgsqlConnectionStringBuilder Settings)
{
    private const string Forms =
        "write it as postgresql://USER@HOST/DATABASE, \"host=… dbname=… user=…\" or \"Host=…;Database=…;Username=…\"";

    /// <summary>
    /// Whether it is meant as a database, rightly written or not, and so must not become the name of a file.
    /// </summary>
    public static bool Recognizes(string address)
    {
        // A plain name needs none of the patterns, and every run would wait for them to be set up.
        if (!address.Contains(':') && !address.Contains('='))
            return false;
        return Url().IsMatch(address)
            || (!File.Exists(address) && (AnyDatabase().IsMatch(address) || Secrets.AreIn(address)));
    }

    /// <param name="environment">Gives the value of a variable, or null.</param>
    public static PostgresAddress Read(string address, Func<string, string?> environment)
    {
        try
        {
            var settings = SettingsOf(address.Trim(), environment);
            var shown = new NpgsqlConnectionStringBuilder(settings.ToString()) { Password = null, SslPassword = null };

            // A password with a slash that was not escaped spills over into the host and the database.
            var mayHaveSpilled = Url().IsMatch(address) && $"{shown.Host}{shown.Database}".Contains('@');
            return new(Secrets.HideInArgument(mayHaveSpilled ? address : shown.ToString()), settings);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            // The error may quote a piece of a password, so it is not passed on.
            var hint = Url().IsMatch(address) ? "; in a URL's password, write / as %2F, & as %26 and % as %25" : "";
            throw new InputException($"--store: the connection string cannot be read; {Forms}{hint}");
        }
    }

    public static bool IsUnreadable(Exception error) =>
        error
            is ArgumentException
                or FormatException
                or KeyNotFoundException
                or InvalidCastException
                or OverflowException;

    private static NpgsqlConnectionStringBuilder SettingsOf(string address, Func<string, string?> environment)
    {
        if (OtherUrl().IsMatch(address) && !Url().IsMatch(address))
            throw new InputException(
                $"--store: this kind of URL is not understood; for SQLite give a path, or else {Forms}"
            );

        var own = Url().IsMatch(address) ? null : InNpgsqlForm(address);
        if (own is { Host.Length: > 0 })
            return own;
        if (own is not null && address.Contains(';'))
            throw new InputException("--store: the connection string names no Host");
        if (FirstValueEndsInSemicolon().IsMatch(address))
            throw new FormatException();

        var values = Url().IsMatch(address) ? LibpqSyntax.ReadUrl(address) : LibpqSyntax.ReadPairs(address);
        LibpqDefaults.AddTo(values ?? throw new FormatException(), environment);
        return LibpqSettings.From(values);
    }

    /// <summary>
    /// Returns null if it is not in that form. Npgsql would take all of psql's pairs for the value of the first.
    /// </summary>
    private static NpgsqlConnectionStringBuilder? InNpgsqlForm(string address)
    {
        if (address.StartsWith("host=", StringComparison.Ordinal) && !address.Contains(';'))
            return null;
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(address);
            return settings.Host?.Contains('=') == true ? null : settings;
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            return null;
        }
    }

    [GeneratedRegex(@"^\s*postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"^[\w ]+=\s*[^\s']*;")]
    private static partial Regex FirstValueEndsInSemicolon();

    [GeneratedRegex(@"^\W*[\w+:.-]{2,}://|^jdbc:", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUrl();

    [GeneratedRegex(
        @"\w\w://|^\W*(jdbc|postgres(ql)?):|(^|[;\s'""])"
            + @"(host|hostaddr|server|port|database|dbname|service|user|username|user id|sslmode)\s*=",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AnyDatabase();
}
