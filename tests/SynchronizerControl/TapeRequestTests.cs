using Google.Protobuf.Reflection;

namespace BossActors.Tests;

public sealed class TapeRequestTests
{
    [Fact]
    public void A_request_that_is_used_again_keeps_nothing_of_its_last_use()
    {
        var used = new TapeRequest();
        foreach (var field in TapeRequest.Descriptor.Fields.InDeclarationOrder())
            field.Accessor.SetValue(used, NotDefault(field));

        Assert.Equal(used, new TapeRequest().CopyFrom(used));
        Assert.Equal(new TapeRequest(), used.CopyFrom(new()));
    }

    private static object NotDefault(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Bool => true,
            FieldType.Int32 => field.FieldNumber,
            _ => (object)(long)field.FieldNumber,
        };
}
