using System.Numerics;
using ActorStack.Rendering.DisplayLists;
using CsCheck;
using SkiaSharp;

namespace ActorStack.Rendering.Tests.DisplayLists;

public sealed class DisplayListTests
{
    private static readonly SKRect Screen = SKRect.Create(40, 40);

    [Fact]
    public void Items_and_lists_join_at_either_end_and_leave_the_other_list_empty()
    {
        var (list, top, bottom) = (new DisplayList(), new DisplayList(Box(4), Box(5)), new DisplayList(Box(0), Box(1)));
        list.AppendToBottom(Box(2));
        list.AppendToTop(Box(3));
        list.AppendToTop(top);
        list.AppendToBottom(bottom);
        list.AppendToTop(new DisplayList());
        Assert.Equal([0, 1, 2, 3, 4, 5], Orders(list));
        Assert.True(top.IsEmpty && bottom.IsEmpty);
        Assert.Throws<InvalidOperationException>(() => top.AppendToTop(list.Top));

        top.AppendToTop(list.RemoveBottom());
        Assert.Equal((0, 1), (top.Top.Source.Order, list.Bottom.Source.Order));
    }

    [Fact]
    public void Sorting_goes_by_z_index_then_content_order_and_is_stable()
    {
        DisplayItem first = Box(2), second = Box(2);
        var list = new DisplayList(Box(0, z: 5), first, Box(3, z: -1), second, Box(1));
        list.SortByZOrder();
        Assert.Equal([3, 1, 2, 2, 0], Orders(list));
        list.SortByContentOrder();
        Assert.Equal([0, 1, 2, 2, 3], Orders(list));
        Assert.Same(second, first.Above);
    }

    [Fact]
    public void A_clip_without_a_source_is_cloned_around_each_item_for_sorting_and_merges_again()
    {
        var clip = new ClipItem(
            null, new DisplayList(Box(2, 20, 0), Box(0, 0, 20), Box(3, 20, 20)), new RoundedRect(SKRect.Create(25, 25)));
        var list = new DisplayList(clip, Box(1));
        list.SortByContentOrder();
        Assert.Equal(["Clip", "SolidColor", "Clip", "Clip"], list.Items.Select(item => item.Describe().Split(' ')[0]));
        list.ComputeVisibility(new VisibleRegion(Screen));
        Assert.Equal([2, 3], Orders(((ClipItem)list.Top).List));
        Assert.Equal(new SKRect(20, 0, 25, 25), list.Top.Bounds);
    }

    [Fact]
    public void An_item_that_two_opaque_items_cover_together_is_removed_and_the_region_shrinks()
    {
        var clipped = new ClipItem(null, new DisplayList(Box(3, 10, 0)), new RoundedRect(Screen));
        var (list, region) = (new DisplayList(Box(0, 5, 0), Box(1, 15, 0), Box(2), clipped, Box(4, 99, 0)), new VisibleRegion(Screen));
        list.ComputeVisibility(region);
        Assert.Equal(3, list.Items.Count());
        Assert.Equal(new SKRect(20, 0, 25, 10), list.Bottom.VisibleRect);
        Assert.Equal(new SKRect(25, 0, 40, 10), region.BoundsWithin(SKRect.Create(40, 10)));
    }

    [Fact]
    public void Opacity_hides_nothing_below_it_and_the_parts_of_one_box_fade_as_one_group()
    {
        var identity = new object();
        var list = new DisplayList(Box(0), Faded(1, 0), Faded(2, 5));
        list.ComputeVisibility(new VisibleRegion(Screen));
        Assert.Equal([0, 2], Orders(list));
        Assert.Equal(2, ((OpacityItem)list.Top).List.Items.Count());

        OpacityItem Faded(int order, int x) =>
            new(new ItemSource(null, order) { Identity = identity }, new DisplayList(Box(order, x, 0)), 0.5f);
    }

    [Fact]
    public void Uniformity_and_opacity_pass_through_wrappers_only_while_they_hold()
    {
        Assert.Equal(SKColors.Red, Transformed(Matrix4x4.CreateScale(2), Box(0)).UniformColor);
        Assert.True(Transformed(TransformItem.Tidy(Matrix4x4.CreateRotationZ(MathF.PI / 2)), Box(0)).IsOpaque);
        Assert.Null(Transformed(Matrix4x4.CreateRotationZ(0.3f), Box(0)).UniformColor);
        Assert.False(new WrapListItem(null, new DisplayList(Box(0), Box(1, 20, 20))).IsOpaque);
        Assert.False(new ClipItem(null, new DisplayList(Box(0)), new RoundedRect(Screen, new SKPoint(5, 5))).IsOpaque);
        Assert.Equal(SKColors.Red.WithAlpha(51), new OpacityItem(new ItemSource(null, 0), new DisplayList(Box(0)), 0.2f).UniformColor);
    }

    [Fact]
    public void Hit_testing_finds_the_topmost_box_through_transforms_and_clips()
    {
        var moved = Transformed(Matrix4x4.CreateScale(2) * Matrix4x4.CreateTranslation(10, 0, 0), Area(1));
        var list = new DisplayList(Area(0), new ClipItem(null, new DisplayList(moved), new RoundedRect(SKRect.Create(25, 40))), Box(2));
        Assert.Equal(new SKRect(10, 0, 30, 20), moved.Bounds);
        Assert.Equal([0, 1, null], new SKPoint[] { new(5, 5), new(24, 19), new(26, 5) }.Select(point => list.HitTest(point)?.Order));
    }

    [Fact]
    public void A_singular_transform_is_neither_hit_nor_painted()
    {
        var flat = Transformed(Matrix4x4.Identity with { M12 = 1, M21 = 1 }, Area(1));
        var list = new DisplayList(Area(0), flat);
        Assert.Null(flat.HitTest(new SKPoint(5, 5)));
        Assert.Equal(0, list.HitTest(new SKPoint(5, 5)).Order);
        list.ComputeVisibility(new VisibleRegion(Screen));
        Assert.Equal([0], Orders(list));
    }

    [Fact]
    public void Removing_hidden_items_never_changes_a_pixel() => Gen.Int.Sample(
        seed =>
        {
            var (culled, complete) = (Scatter(new Random(seed), 0), Scatter(new Random(seed), 0));
            culled.ComputeVisibility(new VisibleRegion(Screen));
            ShowEverything(complete);
            Assert.All(Paint(complete).Zip(Paint(culled)), pair => Assert.InRange(pair.First.Green - pair.Second.Green, -3, 3));
        },
        seed: "0000000000001", iter: 150, threads: 1);

    private static DisplayList Scatter(Random random, int depth) =>
        new([.. Enumerable.Range(0, random.Next(1, depth == 0 ? 40 : 5)).Select(order =>
    {
        var (source, rect) =
            (new ItemSource(null, order), SKRect.Create(random.Next(-5, 35), random.Next(-5, 35), random.Next(1, 25), random.Next(1, 25)));
        return (depth < 2 ? random.Next(12) : 9) switch
        {
            0 or 1 => new ClipItem(null, Scatter(random, depth + 1), new RoundedRect(rect)),
            2 => new OpacityItem(source, Scatter(random, depth + 1), 0.5f),
            3 => new TransformItem(
                source, Scatter(random, depth + 1), Matrix4x4.CreateScale(-2, 1, 1) * Matrix4x4.CreateTranslation(50, 3, 0)),
            4 => new WrapListItem(source, Scatter(random, depth + 1)),
            var kind => (DisplayItem)new SolidColorItem(
                source, new RoundedRect(rect), new SKColor(0, (byte)random.Next(256), 0, (byte)(kind == 5 ? 99 : 255))),
        };
    })]);

    private static void ShowEverything(DisplayList list)
    {
        foreach (var item in list.Items)
        {
            item.VisibleRect = item.Bounds;
            ShowEverything((item as WrapListItem)?.List ?? new DisplayList());
        }
    }

    private static SKColor[] Paint(DisplayList list)
    {
        using var bitmap = new SKBitmap(40, 40);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        list.Paint(canvas, CancellationToken.None);
        return bitmap.Pixels;
    }

    private static SolidColorItem Box(int order, int x = 0, int y = 0, int z = 0) =>
        new(new ItemSource(null, order, z), new RoundedRect(SKRect.Create(x, y, 10, 10)), SKColors.Red);

    private static HitAreaItem Area(int order) => new(new ItemSource(null, order), new RoundedRect(SKRect.Create(10, 10)));

    private static TransformItem Transformed(Matrix4x4 matrix, DisplayItem item) => new(item.Source, new DisplayList(item), matrix);

    private static IEnumerable<int> Orders(DisplayList list) => list.Items.Select(item => item.Source.Order);
}
