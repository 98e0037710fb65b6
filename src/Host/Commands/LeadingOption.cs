using System.CommandLine;

namespace BossActors.Host.Commands;

/// <summary>A flag that brings others along: every command that has it gets them too.</summary>
internal sealed class LeadingOption(string name, IReadOnlyList<Option> followers) : Option<string>(name)
{
    public IReadOnlyList<Option> Followers => followers;
}
