using ActorStack.Core.Text;

namespace ActorStack.Core.Tests;

public sealed class CodesTests
{
    private enum Wide
    {
        Plain = 0,
        TwoWords = 70_000,
        Http2Only = 2,
        HTMLPage = 3,
    }

    private enum Narrow : byte
    {
        LastOne = 255,
    }

    [Fact]
    public void A_member_is_spelt_in_lower_case_with_hyphens_and_read_back()
    {
        Assert.Equal(["plain", "http2-only", "html-page", "two-words"], Enum.GetValues<Wide>().Select(Codes.Of));
        Assert.All(Enum.GetValues<Wide>(), member => Assert.Equal(member, Codes.Parse<Wide>(Codes.Of(member))));
        Assert.Equal(Narrow.LastOne, Codes.Parse<Narrow>(Codes.Of(Narrow.LastOne)));
        Assert.Null(Codes.Parse<Wide>("TwoWords"));
    }
}
